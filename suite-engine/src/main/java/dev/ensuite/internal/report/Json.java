package dev.ensuite.internal.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * As much JSON as the report needs, so that the engine puts no JSON library on users' class paths.
 * Values are maps, lists, strings, decimals and booleans.
 */
final class Json {
  private static final int MAX_DEPTH = 20;

  private final String text;
  private int at;

  private Json(String text) {
    this.text = text;
  }

  /** Writes a string in ASCII, safe inside an HTML script element too. */
  static StringBuilder quote(StringBuilder out, String value) {
    out.append('"');
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (c == '\n' || c == '\t') {
        out.append(c == '\n' ? "\\n" : "\\t");
      } else if (c < ' ' || c > '~' || c == '<') {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    return out.append('"');
  }

  /** Throws an {@link IllegalArgumentException} that gives the line. */
  static Object parse(String text) {
    Json json = new Json(text);
    Object value = json.value(0);
    if (json.peek() != 0) {
      throw json.expected("the end");
    }
    return value;
  }

  private Object value(int depth) {
    if (depth > MAX_DEPTH) {
      throw expected("at most " + MAX_DEPTH + " levels");
    }
    if (take('{')) {
      Map<String, Object> object = new HashMap<>();
      while (more('}', object.isEmpty())) {
        String key = string();
        require(':');
        if (object.put(key, value(depth + 1)) != null) {
          throw expected("the key '" + key + "' only once");
        }
      }
      return object;
    }
    if (take('[')) {
      List<Object> list = new ArrayList<>();
      while (more(']', list.isEmpty())) {
        list.add(value(depth + 1));
      }
      return list;
    }
    return peek() == '"' ? string() : word();
  }

  private boolean more(char close, boolean first) {
    if (take(close)) {
      return false;
    }
    if (!first) {
      require(',');
    }
    return true;
  }

  private Object word() {
    int start = at;
    while (at < text.length() && at - start < 40 && " \t\r\n,]}".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    String word = text.substring(start, at);
    try {
      return switch (word) {
        case "true", "false" -> Boolean.valueOf(word);
        case "null" -> Optional.empty();
        default -> new BigDecimal(word);
      };
    } catch (NumberFormatException e) {
      throw expected("a value");
    }
  }

  private String string() {
    require('"');
    StringBuilder value = new StringBuilder();
    for (char c = next(); c != '"'; c = next()) {
      value.append(c == '\\' ? escaped() : c);
    }
    return value.toString();
  }

  private char escaped() {
    char c = next();
    int simple = "\"\\/bfnrt".indexOf(c);
    if (simple >= 0) {
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    String hex = "" + next() + next() + next() + next();
    if (c != 'u' || !hex.chars().allMatch(HexFormat::isHexDigit)) {
      throw expected("an escape");
    }
    return (char) HexFormat.fromHexDigits(hex);
  }

  private char next() {
    if (at == text.length()) {
      throw expected("the rest of a string");
    }
    return text.charAt(at++);
  }

  private char peek() {
    while (at < text.length() && " \t\r\n\uFEFF".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : 0;
  }

  private boolean take(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  private void require(char c) {
    if (!take(c)) {
      throw expected("'" + c + "'");
    }
  }

  private IllegalArgumentException expected(String what) {
    return new IllegalArgumentException(
        "expected " + what + " on line " + (text.substring(0, at) + " ").lines().count());
  }
}
