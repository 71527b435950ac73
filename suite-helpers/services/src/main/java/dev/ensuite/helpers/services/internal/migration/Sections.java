package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.spi.SqlScript;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Files that hold a migration and its undoing. Lines that do not run are blanked, and so count. */
enum Sections {
  GOOSE("--\\s*\\+goose\\s+up\\b.*", "--\\s*\\+goose\\s+down\\b.*"),
  SQL_MIGRATE("--\\s*\\+migrate\\s+up\\b.*", "--\\s*\\+migrate\\s+down\\b.*"),
  DBMATE("--\\s*migrate:up\\b.*", "--\\s*migrate:down\\b.*"),
  PLAY("(?:#|--).*!Ups\\b.*", "(?:#|--).*!Downs\\b.*"),
  NODE_PG_MIGRATE("--[ -]*up migration\\s*", "--[ -]*down migration\\s*"),
  MYBATIS(null, "--\\s*//\\s*@UNDO.*"),
  TERN(null, "---- create above / drop below ----\\s*");

  private static final Pattern NO_TRANSACTION =
      Pattern.compile(
          "(?im)^\\s*--\\s*(\\+goose\\s+no"
              + " transaction|\\+migrate\\s+up\\s.*notransaction|migrate:up\\s.*transaction:false|no-transaction|atlas:txmode"
              + " none|-- tern: disable-tx)");
  private static final Pattern STATEMENT_END =
      Pattern.compile("(?i)\\s*--\\s*\\+(goose|migrate)\\s+StatementEnd\\b.*");
  private static final Pattern DELIMITER =
      Pattern.compile("(?i)\\s*--\\s*(?://\\s*)?@DELIMITER\\s+(\\S+)\\s*");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([\\w.]+)}");

  private final @Nullable Pattern up;
  private final Pattern down;

  Sections(@Nullable String up, String down) {
    this.up = up == null ? null : Pattern.compile("(?im)^[ \\t]*+" + up + "$");
    this.down = Pattern.compile("(?im)^[ \\t]*+" + down + "$");
  }

  /** Returns the tool whose marks the text has, if any. */
  static @Nullable Sections of(String text) {
    String marks = text.lines().filter(Sections::isComment).collect(Collectors.joining("\n"));
    for (Sections tool : values()) {
      boolean hasUp = tool.up != null && tool.up.matcher(marks).find();
      boolean hasDown = tool.down.matcher(marks).find();
      // That tool's marks could be anyone's comments, unless both are there.
      if (tool == NODE_PG_MIGRATE ? hasUp && hasDown : hasUp || hasDown) {
        return tool;
      }
    }
    return null;
  }

  private static boolean isComment(String line) {
    String start = line.stripLeading();
    return start.startsWith("--") || start.startsWith("#");
  }

  static boolean forbidsTransaction(SqlScript up) {
    return NO_TRANSACTION.matcher(up.text()).find();
  }

  static SqlScript upPart(SqlScript file) {
    Sections tool = of(file.text());
    return tool == null ? file : new SqlScript(file.name(), tool.keepUp(file.text()));
  }

  private String keepUp(String text) {
    StringBuilder kept = new StringBuilder();
    boolean running = this != PLAY || up == null || !up.matcher(text).find();
    String delimiter = ";";
    for (String line : text.split("\n", -1)) {
      Matcher newDelimiter = DELIMITER.matcher(line);
      if (up != null && up.matcher(line).matches()) {
        running = true;
        kept.append(this == PLAY ? "" : line);
      } else if (down.matcher(line).matches()) {
        kept.append(running ? ";" : "");
        running = false;
      } else if (!running) {
        kept.append(NO_TRANSACTION.matcher(line).lookingAt() ? line : "");
      } else if (this == MYBATIS && newDelimiter.matches()) {
        delimiter = newDelimiter.group(1);
      } else {
        kept.append(plain(line, delimiter));
      }
      kept.append('\n');
    }
    return kept.toString();
  }

  private String plain(String line, String delimiter) {
    if (this == PLAY) {
      return line.replace(";;", ";");
    }
    String code = line.stripTrailing();
    if (!delimiter.equals(";")
        && code.endsWith(delimiter)
        && !code.matches("(.*[^$])?\\$\\w*\\$")) {
      return code.substring(0, code.length() - delimiter.length()) + ";";
    }
    return STATEMENT_END.matcher(line).matches() ? ";" : line;
  }

  /** Fills in MyBatis's variables, and as it does leaves the unknown ones. */
  static SqlScript withVariables(SqlScript file, Map<String, String> variables) {
    return new SqlScript(
        file.name(),
        VARIABLE
            .matcher(file.text())
            .replaceAll(
                use ->
                    Matcher.quoteReplacement(variables.getOrDefault(use.group(1), use.group()))));
  }
}
