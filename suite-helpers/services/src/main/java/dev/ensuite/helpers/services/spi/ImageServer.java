package dev.ensuite.helpers.services.spi;

/**
 * Serves declared containers of some images where there is no Docker. An artifact lists it in
 * {@code META-INF/services}, and {@code suite-helpers-testcontainers} calls it.
 */
public interface ImageServer {
  /**
   * Returns whether it serves an image.
   *
   * @param repository has no registry, no {@code library/} and no tag, as in {@code postgres} or
   *     {@code apache/kafka}
   */
  boolean serves(String repository);

  /**
   * Starts a server as the container declares it, and returns when that is ready. What it does not
   * take from the declaration then fails the start, by name.
   */
  void serve(ServedContainer container) throws Exception;
}
