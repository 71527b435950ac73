package dev.ensuite.helpers.testcontainers.internal;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Something that only Docker could do. It reaches the test as text, inside Testcontainers'
 * exception.
 */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final String START = "Without Docker, Ensuite cannot ";

  /** {@code what} starts with a verb. */
  Refusal(String what) {
    super(START + what + ".");
  }

  static Optional<String> in(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(100)
        .map(each -> String.valueOf(each.getMessage()))
        .filter(message -> message.contains(START))
        .map(message -> message.substring(message.indexOf(START)))
        .findFirst();
  }
}
