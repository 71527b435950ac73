package dev.ensuite.internal.config;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One level of a path such as {@code Suite/method/subtest}: literal parts with a wildcard between
 * each two.
 */
public record NamePattern(List<String> parts) {

  public static NamePattern exactly(String name) {
    return new NamePattern(List.of(name));
  }

  /** Splits a path at its unescaped slashes. */
  static List<NamePattern> parsePath(String path) {
    List<NamePattern> levels = new ArrayList<>();
    List<String> parts = new ArrayList<>();
    StringBuilder part = new StringBuilder();
    int at = 0;
    while (at <= path.length()) {
      char c = at < path.length() ? path.charAt(at) : '/';
      at++;
      if (c == '\\') {
        at = unescape(path, at, part);
      } else if (c == '*' || c == '/') {
        parts.add(part.toString());
        part.setLength(0);
      } else {
        part.append(c);
      }
      if (c == '/') {
        if (parts.equals(List.of(""))) {
          throw new IllegalArgumentException("a level is empty");
        }
        levels.add(new NamePattern(List.copyOf(parts)));
        parts.clear();
      }
    }
    return levels;
  }

  private static int unescape(String path, int at, StringBuilder to) {
    if (at == path.length()) {
      throw new IllegalArgumentException("it ends in a lone backslash");
    }
    if (path.charAt(at) == 'u'
        && at + 5 <= path.length()
        && path.substring(at + 1, at + 5).chars().allMatch(HexFormat::isHexDigit)) {
      to.append((char) HexFormat.fromHexDigits(path, at + 1, at + 5));
      return at + 5;
    }
    to.append(path.charAt(at));
    return at + 1;
  }

  /** Writes a name as a level of a path, so that different trees never give one path. */
  public static String escape(String name) {
    StringBuilder escaped = null;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      // Tools trim names, and XML cannot hold every character.
      boolean unseen =
          Character.isISOControl(c)
              || XmlText.isForbidden(name, i)
              || (i == name.length() - 1 && Character.isWhitespace(c));
      if (escaped == null && (unseen || c == '/' || c == '\\')) {
        escaped = new StringBuilder().append(name, 0, i);
      }
      if (escaped != null && unseen) {
        escaped.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else if (escaped != null) {
        escaped.append(c == '/' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return escaped == null ? name : escaped.toString();
  }

  public boolean isExact() {
    return parts.size() == 1;
  }

  public boolean matches(String name) {
    String first = parts.get(0);
    if (isExact()) {
      return first.equals(name);
    }
    if (!name.startsWith(first)) {
      return false;
    }
    int from = first.length();
    for (String middle : parts.subList(1, parts.size() - 1)) {
      int found = name.indexOf(middle, from);
      if (found < 0) {
        return false;
      }
      from = found + middle.length();
    }
    String last = parts.get(parts.size() - 1);
    return name.length() - last.length() >= from && name.endsWith(last);
  }

  @Override
  public String toString() {
    return parts.stream().map(NamePattern::escape).collect(Collectors.joining("*"));
  }
}
