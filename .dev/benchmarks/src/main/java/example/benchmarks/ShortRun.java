package example.benchmarks;

import dev.ensuite.Action;
import dev.ensuite.Ensuite;
import dev.ensuite.helpers.postgres.Postgres;
import io.zonky.test.db.postgres.embedded.PreparedDbProvider;

/**
 * What a user sees in a short run: a new JVM, each way on its own default server, and rounds of 20
 * tests with pauses in which zonky prepares its next clones.
 */
public final class ShortRun {
  private static final int ROUNDS = 5;
  private static final int TESTS = 20;
  private static final CleanDatabase SCHEMA = new CleanDatabase(40, 200);

  private ShortRun() {}

  static void compare() throws Exception {
    new Race("A test in a short run")
        .addMeasured("Ensuite", () -> Jvm.millis(ShortRun.class, "ensuite"))
        .addMeasured("zonky's PreparedDbProvider", () -> Jvm.millis(ShortRun.class, "zonky"))
        .run(3);
  }

  public static void main(String[] args) throws Exception {
    if (args[0].equals("zonky")) {
      PreparedDbProvider zonky = PreparedDbProvider.forPreparer(SCHEMA);
      time(() -> CleanDatabase.test(zonky.createDataSource()));
      System.exit(0);
    }
    Benchmarks.exit(
        Ensuite.dryRunGroup(
            t -> {
              Postgres db = t.use(new Postgres().migrate(SCHEMA::prepare));
              time(() -> t.run("test", s -> CleanDatabase.test(db.dataSource(s))));
            }));
  }

  private static void time(Action test) throws Exception {
    long nanos = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Thread.sleep(1000);
      long start = System.nanoTime();
      for (int i = 0; i < TESTS; i++) {
        test.run();
      }
      nanos += System.nanoTime() - start;
    }
    System.out.println("millis=" + nanos / 1e6 / ROUNDS / TESTS);
  }
}
