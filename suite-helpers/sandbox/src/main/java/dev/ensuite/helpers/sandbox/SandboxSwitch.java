package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The settings that put classes in the sandbox without an annotation. */
public final class SandboxSwitch {
  /** The key whose value is {@code annotated} or {@code all}. */
  public static final String SETTING = "ensuite.sandbox";

  private final boolean all;
  private final List<Pattern> except;

  private SandboxSwitch(boolean all, List<Pattern> except) {
    this.all = all;
    this.except = except;
  }

  /**
   * Reads the settings.
   *
   * @throws IllegalArgumentException if one has a value that it does not take
   */
  public static SandboxSwitch of(Function<String, Optional<String>> settings) {
    String mode = settings.apply(SETTING).orElse("").strip();
    if (!mode.matches("(?i)|all|annotated")) {
      throw new IllegalArgumentException(
          SETTING + " is " + Messages.quoted(mode) + ". It takes annotated or all.");
    }
    return new SandboxSwitch(
        mode.equalsIgnoreCase("all"),
        Stream.of(settings.apply(SETTING + ".except").orElse("").split(",", -1))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .map(name -> Pattern.compile(Pattern.quote(name).replace("*", "\\E.*\\Q")))
            .toList());
  }

  /** Returns whether the mode is {@code all}. */
  public boolean all() {
    return all;
  }

  /**
   * Returns whether a class needs no annotation. An exception is for a class's full or simple name,
   * and reaches the classes inside it.
   */
  public boolean covers(Class<?> type) {
    return all
        && Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
            .flatMap(each -> Stream.of(each.getName(), each.getSimpleName()))
            .noneMatch(
                name -> except.stream().anyMatch(pattern -> pattern.matcher(name).matches()));
  }
}
