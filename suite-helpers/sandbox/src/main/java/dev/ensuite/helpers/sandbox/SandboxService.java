package dev.ensuite.helpers.sandbox;

import dev.ensuite.Helper;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A helper that belongs to an application. Two are equal if they have the very same helper.
 *
 * @param helper an {@link Addressable}, or a helper that the framework's module knows
 * @param name its field's, if that tells it from others of its kind; else empty
 * @param peer the property that holds the URL of an HTTP peer; else empty
 */
public record SandboxService(Helper helper, String name, String peer) {
  /**
   * Reads the service fields of classes and their superclasses, in the order of declaration. A null
   * field gets the same helper in every class.
   *
   * @param classes a test class, after those that enclose it
   * @param peerOf gives the property that a field's annotation names, or null
   * @param otherType fields of this type are services too
   */
  public static Map<Field, SandboxService> in(
      List<Class<?>> classes, Function<Field, @Nullable String> peerOf, Class<?> otherType) {
    return ServiceFields.of(classes, peerOf, otherType);
  }

  /** Returns {@link Addressable#kind}, or nothing for another helper. */
  public String kind() {
    return helper instanceof Addressable server ? server.kind() : "";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SandboxService that
        && helper == that.helper
        && name.equals(that.name)
        && peer.equals(that.peer);
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(helper);
  }

  /** Returns the service that a bean or a property is for: the only one, or the one it names. */
  static Optional<SandboxService> pick(List<SandboxService> services, String user) {
    return services.stream()
        .filter(
            service ->
                plain(user)
                    .contains(
                        plain(service.name)
                            .replaceFirst("(?<=.)(datasource|database|db|redis|kafka)$", "")))
        .max(Comparator.comparing(service -> service.name.length()));
  }

  private static String plain(String text) {
    return text.replaceAll("[^\\p{Alnum}]", "").toLowerCase(Locale.ROOT);
  }

  /**
   * Returns whether an application that {@linkplain SandboxApplication#infersServices infers its
   * services} would get this very one if it used its kind of server.
   */
  public boolean isInferable() {
    List<ServiceProvider> providers = Inference.providers();
    // Which of two takes the place of an embedded database is for the field to say.
    boolean chooses =
        helper instanceof Addressable.Sql
            && Reflect.has("org.h2.Driver")
            && providers.stream().filter(Inference::isSql).count() > 1;
    // The field of any other kind may give an application a server that it would not use.
    boolean isFoundByClients = helper instanceof Addressable.Sql || kind().matches("redis|kafka");
    return ServiceFields.isPlain(this)
        && isFoundByClients
        && !chooses
        && providers.stream().anyMatch(provider -> provider.helperType() == helper.getClass());
  }
}
