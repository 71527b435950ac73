package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Percent-encoding. */
final class Percent {
  // Those of the reserved characters that a query can hold and that do not end a value.
  private static final Pattern RESERVED =
      Pattern.compile("%(21|24|27|28|29|2C|2F|3A|3B|3D|3F|40|25(?=\\p{XDigit}{2}))");

  private Percent() {}

  static String encode(String text, Charset charset) {
    return URLEncoder.encode(text, charset).replace("+", "%20");
  }

  static String encodeButReserved(String text) {
    return RESERVED
        .matcher(encode(text, UTF_8))
        .replaceAll(found -> Matcher.quoteReplacement(decodePath(found.group())));
  }

  static String decode(String text, Charset charset) {
    return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25"), charset);
  }

  /** A plus is no space here. */
  static String decodePath(String text) {
    return decode(text.replace("+", "%2B"), UTF_8);
  }

  /** Splits {@code a=1&b=2}. The names are decoded, and the values are not. */
  static Map<String, List<String>> pairs(String text, String separator, Charset charset) {
    Map<String, List<String>> pairs = new LinkedHashMap<>();
    for (String pair : text.split(separator, -1)) {
      String[] sides = pair.split("=", 2);
      if (!pair.isEmpty()) {
        pairs
            .computeIfAbsent(decode(sides[0], charset), name -> new ArrayList<>())
            .add(sides.length == 2 ? sides[1] : "");
      }
    }
    return pairs;
  }
}
