package dev.ensuite.helpers.postgres.internal.install;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what to do about an extension that the server lacks. */
public final class Extensions {
  private static final Pattern MISSING =
      Pattern.compile(
          "(?:extension \"(?=[^\"]+\" is not available)"
              + "|could not open extension control file \"(?:[^\"]*/)?"
              + "|FATAL: +could not access file \")([\\w-]+)");

  private Extensions() {}

  /** Returns the failure's message with the mend, if that is its cause. */
  public static Optional<String> explain(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher missing = MISSING.matcher(message);
    return !missing.find()
        ? Optional.empty()
        : Optional.of(
            message
                + "\nThis PostgreSQL lacks the extension "
                + missing.group(1)
                + ". Install a PostgreSQL that has it, and set "
                + Installation.HOME_SETTING
                + " to its folder.");
  }
}
