package dev.ensuite.helpers.mariadb.internal.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.services.spi.SqlDialect;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/** How the scripts of MariaDB and MySQL are read and run. */
public final class MySqlDialect implements SqlDialect {
  private static final int HEAD_BYTES = 4096;
  private static final Pattern DUMP =
      Pattern.compile("(?i)-- (MySQL|MariaDB) dump|\\bSET NAMES\\b");

  @Override
  public String name() {
    return "MySQL";
  }

  @Override
  public Optional<String> decode(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
    return DUMP.matcher(head).find() ? Optional.of(RawBytes.decode(bytes)) : Optional.empty();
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
