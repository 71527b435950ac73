package dev.ensuite.helpers.http.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds URLs and takes them apart. */
public final class Urls {
  private static final Pattern ILLEGAL =
      Pattern.compile("%(?!\\p{XDigit}{2})|[^\\w.~:/?@!$&'()*+,;=%-]");

  private Urls() {}

  public static URI requireBase(URI base) {
    if (base.getHost() == null
        || !List.of("http", "https").contains(String.valueOf(base.getScheme()))
        || base.getRawQuery() != null
        || base.getRawFragment() != null) {
      throw new IllegalArgumentException(
          "The base URL " + base + " must look like http://host:port or http://host:port/path.");
    }
    return base;
  }

  /** Appends, where resolving would drop the base's path, or let "//other" name another host. */
  public static URI below(URI base, String url) {
    String root = base.toString().replaceFirst("/+$", "");
    String rest =
        url.equals(root) || url.startsWith(root + "/") ? url.substring(root.length()) : url;
    if (rest.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*://.*")) {
      throw new IllegalArgumentException(
          "The URL "
              + url
              + " is not below "
              + base
              + ". Give only its path, as in /orders?page=2.");
    }
    return URI.create(root + (rest.startsWith("/") ? "" : "/") + legal(rest));
  }

  /** Encodes what may not stand in a URL, and leaves alone what is encoded already. */
  public static String legal(String pathAndQuery) {
    return ILLEGAL.matcher(pathAndQuery).replaceAll(found -> encode(found.group()));
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** Reads a query or a form body. */
  public static List<String> values(@Nullable String encoded, String name, Charset charset) {
    UnaryOperator<String> decode =
        text -> URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25"), charset);
    return Stream.ofNullable(encoded)
        .flatMap(all -> Stream.of(all.split("&")))
        .map(pair -> pair.split("=", 2))
        .filter(pair -> decode.apply(pair[0]).equals(name))
        .map(pair -> pair.length == 2 ? decode.apply(pair[1]) : "")
        .toList();
  }
}
