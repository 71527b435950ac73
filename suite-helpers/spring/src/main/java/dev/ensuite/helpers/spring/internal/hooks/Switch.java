package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that put classes in the sandbox without an annotation. */
record Switch(boolean all, List<Pattern> except) {
  static final String SETTING = "ensuite.sandbox";
  private static final String EXCEPT = "ensuite.sandbox.except";

  static Switch of(Function<String, Optional<String>> settings) {
    String mode = settings.apply(SETTING).orElse("").strip();
    if (!mode.matches("(?i)|all|annotated")) {
      throw new IllegalArgumentException(
          SETTING + " is " + Messages.quoted(mode) + ". It takes annotated or all.");
    }
    return new Switch(
        mode.equalsIgnoreCase("all"),
        Stream.of(settings.apply(EXCEPT).orElse("").split(",", -1))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .map(name -> Pattern.compile(Pattern.quote(name).replace("*", "\\E.*\\Q")))
            .toList());
  }

  /** A pattern is for a class's full or simple name, and reaches the classes inside it. */
  boolean covers(Class<?> type) {
    return all
        && Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
            .flatMap(each -> Stream.of(each.getName(), each.getSimpleName()))
            .noneMatch(
                name -> except.stream().anyMatch(pattern -> pattern.matcher(name).matches()));
  }
}
