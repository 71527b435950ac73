package dev.ensuite.helpers.postgres.internal.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.services.spi.SqlDialect;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/** How PostgreSQL's scripts are read and run. */
public final class PostgresDialect implements SqlDialect {
  private static final int HEAD_BYTES = 4096;
  private static final Pattern DECLARED =
      Pattern.compile("(?im)^(?:SET client_encoding ?(?:=|TO) ?|\\\\encoding )'?([\\w-]+)");
  private static final Map<String, String> CHARSETS =
      Map.of("LATIN9", "ISO-8859-15", "KOI8R", "KOI8-R", "KOI8U", "KOI8-U", "WIN866", "IBM866");

  @Override
  public String name() {
    return "PostgreSQL";
  }

  @Override
  public Optional<String> decode(byte[] bytes) {
    Matcher declared =
        DECLARED.matcher(new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1));
    String name = declared.find() ? declared.group(1).toUpperCase(Locale.ROOT) : "UTF8";
    try {
      Charset charset =
          Charset.forName(
              CHARSETS.getOrDefault(name, name.replaceFirst("^WIN(?=\\d)", "windows-")));
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  @Override
  public String outline(SqlScript script) {
    char[] outline = new char[script.text().length()];
    Arrays.fill(outline, ' ');
    for (SqlSplitter.Piece piece : SqlSplitter.split(script)) {
      int end = piece.offset() + piece.sql().length();
      for (Token token : tokens(piece)) {
        int from = piece.offset() + token.start();
        if (token.kind() == Token.Kind.TEXT) {
          Arrays.fill(outline, from, piece.offset() + token.end(), '\'');
        } else {
          token
              .toString()
              .replace(';', ',')
              .getChars(0, token.end() - token.start(), outline, from);
        }
      }
      int data = piece.copyData() == null ? -1 : script.text().indexOf(piece.copyData(), end + 1);
      if (data >= 0) {
        end = data + requireNonNull(piece.copyData()).length();
        Arrays.fill(outline, data, end, '\'');
      }
      if (end < outline.length) {
        outline[end] = ';';
      }
    }
    return new String(outline);
  }

  /** By itself, a statement does not show that its file has turned standard strings off. */
  private static List<Token> tokens(SqlSplitter.Piece piece) {
    try {
      return piece.isCommand() ? List.of() : Lexer.tokens(piece.sql());
    } catch (IllegalArgumentException e) {
      int word = piece.words().indexOf(' ');
      return List.of(
          new Token(Token.Kind.WORD, piece.sql(), 0, Math.max(0, word)),
          new Token(Token.Kind.TEXT, piece.sql(), word + 1, piece.sql().length()));
    }
  }

  @Override
  public void run(SqlScript script, boolean transactional, DataSource source)
      throws SQLException, IOException {
    new SqlRunner(script, transactional).run(source.unwrap(SqlRunner.Connector.class));
  }
}
