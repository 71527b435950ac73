package dev.ensuite.helpers.testcontainers.internal;

import dev.ensuite.helpers.services.spi.ImageServer;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** An image's name, in the parts that say what it holds. */
record Image(String name, String repository, String tag) {
  static Image of(String name) {
    String plain = name.replaceFirst("@.*", "");
    String path = plain.replaceFirst(":[^/:]*$", "");
    return new Image(
        name, path, path.equals(plain) ? "latest" : plain.substring(path.length() + 1));
  }

  boolean isReaper() {
    return repository.matches("(.*/)?testcontainers/ryuk");
  }

  /** A mirror puts its host and folders in front, but another owner's image is another image. */
  Image withoutRegistry() {
    boolean hasHost = repository.matches("([^/]*[.:][^/]*|localhost)/.*");
    String path =
        (hasHost ? repository.replaceFirst("[^/]*/", "") : repository)
            .replaceFirst("^(.*/)?library/", "");
    for (String rest = path; hasHost && rest.contains("/") && !isServed(path); ) {
      rest = rest.replaceFirst("[^/]*/", "");
      path = isServed(rest) ? rest : path;
    }
    return new Image(name, path, tag);
  }

  private static Stream<ImageServer> servers() {
    return ServiceLoader.load(ImageServer.class, Image.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get);
  }

  private static boolean isServed(String repository) {
    return servers().anyMatch(server -> server.serves(repository));
  }

  ImageServer server() {
    String path = withoutRegistry().repository;
    return servers()
        .filter(server -> server.serves(path))
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    "serve the image "
                        + name
                        + ". No helper on the class path has a server for it. Those for PostgreSQL,"
                        + " MySQL, Redis, Kafka, mail and S3 are suite-helpers-postgres, -mariadb,"
                        + " -redis, -kafka, -mail and -s3"));
  }
}
