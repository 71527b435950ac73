package dev.ensuite.helpers.mariadb.internal.sql;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names what MySQL has and MariaDB lacks, in a statement that has failed. */
public final class MySqlFeatures {
  private static final Map<String, String> FEATURES =
      Map.of(
          "the operators -> and ->>", "->",
          "UUID_TO_BIN and BIN_TO_UUID", "\\b(uuid_to_bin|bin_to_uuid) \\(",
          "an index on an expression", "\\b(index|key) (\\S+ )?(on \\S+ )?\\( (.* , )?\\(",
          "a row alias in INSERT", "\\) as \\S+ (\\( .* \\) )?on duplicate key",
          "the ngram parser", "with parser `?ngram",
          "a cast to JSON", " as json \\)",
          "MEMBER OF", " member of ",
          "LATERAL", " lateral \\(",
          "a column's SRID", " srid \\d",
          "its own way to log in", "caching_sha2_password");

  private MySqlFeatures() {}

  /** Returns the failure, with a hint if the statement has such a feature. */
  public static Exception explain(Exception failure, String statement) {
    String words;
    try {
      words =
          Tokenizer.tokens(statement).stream()
              .map(
                  token ->
                      token.kind() == Token.Kind.TEXT
                          ? "''"
                          : token.text().toLowerCase(Locale.ROOT))
              .collect(Collectors.joining(" ", " ", " "))
              .replace("- >", "->");
    } catch (IllegalArgumentException unreadable) {
      return failure;
    }
    List<String> found =
        FEATURES.keySet().stream()
            .filter(
                name -> Pattern.compile(requireNonNull(FEATURES.get(name))).matcher(words).find())
            .sorted()
            .toList();
    return found.isEmpty()
        ? failure
        : new SQLException(
            failure.getMessage()
                + "\nThe statement uses "
                + String.join(", and ", found)
                + ", which only MySQL has, and this server is MariaDB. To get MySQL, install it, as"
                + " with conda-forge's package mysql-server, and set ensuite.mariadb.home to its"
                + " folder.",
            failure);
  }
}
