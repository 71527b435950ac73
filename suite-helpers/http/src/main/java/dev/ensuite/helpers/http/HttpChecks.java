package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ensuite.helpers.http.internal.message.Forms;
import dev.ensuite.helpers.http.internal.message.Header;
import dev.ensuite.helpers.http.internal.message.Json;
import dev.ensuite.helpers.http.internal.message.MediaType;
import dev.ensuite.helpers.http.internal.message.Text;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The usual checks, for a static import. Those of the status and the time are for responses, and
 * throw an {@link IllegalArgumentException} on a request.
 */
public final class HttpChecks {
  private HttpChecks() {}

  /** The request's method, given in any letter case. */
  public static HttpCheck method(String method) {
    return TextPart.single("the method", message -> message.request().method())
        .is(method.toUpperCase(Locale.ROOT));
  }

  /** The URL's scheme. */
  public static TextPart scheme() {
    return TextPart.single("the scheme", message -> message.request().uri().getScheme());
  }

  /** The URL's host, without the port. */
  public static TextPart host() {
    return TextPart.single("the host", message -> message.request().uri().getHost());
  }

  /** The URL's user info. Clients do not send it, so a server sees none. */
  public static TextPart userInfo() {
    return TextPart.single("the user info", message -> message.request().uri().getUserInfo());
  }

  /** The URL's decoded path. */
  public static TextPart path() {
    return TextPart.single("the path", message -> message.request().path());
  }

  /** A decoded query parameter. */
  public static TextPart query(String name) {
    return new TextPart(
        "the query parameter " + name, message -> message.request().query(name), false);
  }

  /** The protocol: {@code HTTP/1.1} or {@code HTTP/2}. */
  public static TextPart protocol() {
    return TextPart.single("the protocol", RecordedMessage::protocol);
  }

  /** The TLS version, such as {@code TLSv1.3}. It is absent for plain HTTP. */
  public static TextPart tlsVersion() {
    return TextPart.single("the TLS version", message -> message.tlsVersion().orElse(null));
  }

  /** Exactly this status. */
  public static HttpCheck status(int code) {
    return statusIn("status " + code, code, code);
  }

  /** A status of this class: 2 for 200 to 299. */
  public static HttpCheck statusClass(int hundreds) {
    return statusIn("status " + hundreds + "xx", hundreds * 100, hundreds * 100 + 99);
  }

  /** A status in this range, both ends included. */
  public static HttpCheck statusBetween(int lowest, int highest) {
    return statusIn("a status from " + lowest + " to " + highest, lowest, highest);
  }

  private static HttpCheck statusIn(String expected, int lowest, int highest) {
    if (lowest < 100 || highest > 999 || lowest > highest) {
      throw new IllegalArgumentException(
          "No response has " + expected + ". Statuses run from 100 to 999.");
    }
    return value(
        expected,
        message -> response(message).status(),
        status -> status >= lowest && status <= highest);
  }

  /** The call took less than this. Negate it for "at least". */
  public static HttpCheck tookLessThan(Duration limit) {
    Function<RecordedMessage, Duration> took =
        message ->
            response(message)
                .took()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "The time is known only for a call made through HttpTarget."));
    return value("a time below " + limit, took, time -> time.compareTo(limit) < 0);
  }

  private static RecordedResponse response(RecordedMessage message) {
    if (message instanceof RecordedResponse response) {
      return response;
    }
    throw new IllegalArgumentException(
        "A check of the status or time was used on the request " + message + ".");
  }

  /** A header, named in any letter case. */
  public static TextPart header(String name) {
    return new TextPart("the header " + name, message -> message.headers().allValues(name), true);
  }

  /** The content type. Parameters such as the charset count only if they are given here. */
  public static HttpCheck contentType(String type) {
    MediaType expected = MediaType.parse(type);
    return header(Header.CONTENT_TYPE)
        .passes("to be " + type, found -> MediaType.parse(found).fits(expected));
  }

  /** The value of a cookie that a request sends or a response sets. */
  public static TextPart cookie(String name) {
    return new TextPart(
        "the cookie " + name,
        message ->
            cookies(message)
                .map(String::strip)
                .filter(pair -> pair.startsWith(name + "="))
                .map(pair -> pair.substring(name.length() + 1).replaceFirst("^\"(.*)\"$", "$1"))
                .toList(),
        false);
  }

  private static Stream<String> cookies(RecordedMessage message) {
    return message instanceof RecordedResponse
        ? message.headers().allValues("Set-Cookie").stream()
            .map(line -> line.replaceFirst(";.*", ""))
        : message.headers().allValues("Cookie").stream()
            .flatMap(line -> Stream.of(line.split(";")));
  }

  /** Basic authentication with these credentials, in UTF-8. */
  public static HttpCheck basicAuth(String user, String password) {
    return authorization(
        "Basic",
        Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)),
        "basic authentication as " + user);
  }

  /** Bearer authentication with this token. */
  public static HttpCheck bearerAuth(String token) {
    return authorization("Bearer", token, "the bearer token " + Text.quoted(token));
  }

  private static HttpCheck authorization(String scheme, String credentials, String expected) {
    return new TextPart(
            "the header Authorization",
            message -> message.request().headers().allValues("Authorization"),
            true)
        .passes(
            "to be " + expected,
            Pattern.compile("(?i:" + scheme + ") +" + Pattern.quote(credentials))
                .asMatchPredicate());
  }

  /** The body as text, in its charset. */
  public static TextPart bodyText() {
    return TextPart.single("the body", RecordedMessage::text);
  }

  /** The body is exactly these bytes. */
  public static HttpCheck bodyBytes(byte[] bytes) {
    String expected = HexFormat.of().formatHex(bytes);
    return TextPart.single(
            "the body, in hex,", message -> HexFormat.of().formatHex(message.bytes()))
        .is(expected);
  }

  /** The body has this many bytes. */
  public static HttpCheck bodyLength(int length) {
    return value(
        "a body of " + length + " bytes",
        message -> message.bytes().length,
        found -> found == length);
  }

  /**
   * The type that the body's bytes suggest: JSON, XML, HTML, PDF, ZIP or a common image, else
   * {@code text/plain} or {@code application/octet-stream}.
   */
  public static TextPart detectedType() {
    return TextPart.single("the detected type", message -> MediaType.detect(message.bytes()));
  }

  /** A field of a URL-encoded or multipart form in the body. */
  public static TextPart formField(String name) {
    return new TextPart(
        "the form field " + name, message -> Forms.values(message.message, name), false);
  }

  /** The body is one JSON value, with no repeated key. */
  public static HttpCheck validJson() {
    return HttpCheck.of("valid JSON", message -> Json.parse(message.text(), "The body"));
  }

  /**
   * The body equals this JSON, whatever the key order, spacing and spelling of numbers.
   *
   * @param json JSON text, or an object for Jackson to write
   */
  public static HttpCheck json(Object json) {
    JsonNode expected = Json.expected(json);
    return new HttpCheck(
        "the JSON " + Json.show(expected),
        message -> {
          List<String> differences =
              Json.differences(expected, Json.parse(message.text(), "The body"));
          return new HttpCheck.Finding(
              differences.isEmpty(),
              true,
              differences.isEmpty() ? "just that" : String.join(", and ", differences));
        });
  }

  /** What a JSONPath expression, such as {@code $.items[0].sku}, finds in the body. */
  public static JsonPart jsonPath(String path) {
    return new JsonPart(path);
  }

  /** {@link RecordedMessage#json} can read the body as this type. */
  public static HttpCheck readableAsJson(Class<?> type) {
    return HttpCheck.of("JSON for a " + type.getSimpleName(), message -> message.json(type));
  }

  /** {@link RecordedMessage#xml} can read the body as this type. */
  public static HttpCheck readableAsXml(Class<?> type) {
    return HttpCheck.of("XML for a " + type.getSimpleName(), message -> message.xml(type));
  }

  private static <V> HttpCheck value(
      String expected, Function<RecordedMessage, V> read, Predicate<V> test) {
    return new HttpCheck(
        expected,
        message -> {
          V found = read.apply(message);
          return new HttpCheck.Finding(test.test(found), true, String.valueOf(found));
        });
  }
}
