package dev.ensuite.helpers.mariadb.internal.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.services.spi.SqlDialect;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/** How the scripts of MariaDB and MySQL are read and run. */
public final class MySqlDialect implements SqlDialect {
  private static final int HEAD_BYTES = 64 * 1024;
  private static final Pattern DUMP = Pattern.compile("(?i)-- (MySQL|MariaDB) dump");
  private static final Pattern DECLARED =
      Pattern.compile(
          "(?i)(?:^|[;\\n"
              + "]|/\\*!\\d*)\\s*SET\\s+(?:NAMES|CHARACTER\\s+SET|CHARSET)\\s+['\"`]?(\\w+)");

  // In these, the second byte of a character can look like a backslash or a backtick.
  private static final Pattern AMBIGUOUS = Pattern.compile("sjis|cp932|gbk|gb18030|big5");

  @Override
  public String name() {
    return "MySQL";
  }

  @Override
  public Optional<String> decode(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
    Matcher declared = DECLARED.matcher(head);
    if (!declared.find()) {
      return DUMP.matcher(head).find() ? Optional.of(RawBytes.decode(bytes)) : Optional.empty();
    }
    String names = declared.group(1).toLowerCase(Locale.ROOT);
    return Optional.of(
        AMBIGUOUS.matcher(names).matches()
            ? RawBytes.decodePairs(bytes, names)
            : RawBytes.decode(bytes));
  }

  @Override
  public String outline(SqlScript script) {
    char[] outline = new char[script.text().length()];
    Arrays.fill(outline, ' ');
    Splitter.split(
        script,
        token -> {
          switch (token.kind()) {
            case TEXT -> Arrays.fill(outline, token.start(), token.end(), '\'');
            case DELIMITER -> outline[token.start()] = ';';
            case MARK -> {}
            default ->
                token
                    .text()
                    .replace(';', ',')
                    .getChars(0, token.text().length(), outline, token.start());
          }
        });
    return new String(outline);
  }

  /** DDL commits by itself here, so no file runs in a transaction. */
  @Override
  public void run(SqlScript script, boolean transactional, DataSource source) throws SQLException {
    try (Connection connection = source.getConnection()) {
      new ScriptRun(script, connection).run();
    }
  }
}
