package javamigration;

/** Named as Kotlin names the class for a file's functions. It is no migration. */
final class V2__SeedKt {}
