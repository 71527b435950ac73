package dev.ensuite.helpers.openapi;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.HttpCheck;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.RecordedResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A client for the operations of a Swagger 2 or OpenAPI 3 document. The document never says where a
 * request goes: the base URL comes from {@link #target}, or else from {@code ensuite.openapi.url}.
 *
 * <p>Immutable, and safe on any thread: the methods that return an {@code OpenApi} leave this one
 * unchanged.
 */
public final class OpenApi {
  private static final String URL_SETTING = "ensuite.openapi.url";

  private static final class Following {
    static final HttpClient CLIENT =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
  }

  private final Document document;
  private final @Nullable HttpTarget target;
  private final @Nullable Duration timeout;
  private final boolean redirects;
  private final Map<String, String> headers;

  private OpenApi(
      Document document,
      @Nullable HttpTarget target,
      @Nullable Duration timeout,
      boolean redirects,
      Map<String, String> headers) {
    this.document = document;
    this.target = target;
    this.timeout = timeout;
    this.redirects = redirects;
    this.headers = headers;
  }

  /**
   * Reads a document in JSON or YAML, and the local files that it refers to.
   *
   * @throws IllegalArgumentException if it cannot be read, or has a remote {@code $ref}
   */
  public static OpenApi load(Path file) {
    return new OpenApi(Document.load(file), null, null, false, Map.of());
  }

  /** Returns a client that calls this base URL, which includes any base path. */
  @CheckReturnValue
  public OpenApi target(URI base) {
    return target(HttpTarget.of(base));
  }

  /** Returns a client that calls this target, which may be a handler in process. */
  @CheckReturnValue
  public OpenApi target(HttpTarget next) {
    return new OpenApi(document, requireNonNull(next, "target"), timeout, redirects, headers);
  }

  /** Returns a client that waits this long for a response, instead of the target's 30 seconds. */
  @CheckReturnValue
  public OpenApi timeout(Duration limit) {
    return new OpenApi(document, target, requireNonNull(limit, "limit"), redirects, headers);
  }

  /**
   * Returns a client that follows redirects. It is for a base URL; a target with a client of its
   * own follows them if that client does.
   */
  @CheckReturnValue
  public OpenApi followRedirects() {
    return new OpenApi(document, target, timeout, true, headers);
  }

  /** Returns a client that sends this header with every call that has no parameter of that name. */
  @CheckReturnValue
  public OpenApi header(String name, String value) {
    Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    more.putAll(headers);
    more.put(requireNonNull(name, "name"), requireNonNull(value, "value"));
    return new OpenApi(document, target, timeout, redirects, more);
  }

  /** Calls an operation that needs no parameter. */
  public RecordedResponse call(TestScope t, String operation)
      throws IOException, InterruptedException {
    return call(t, operation, Map.of());
  }

  /**
   * Calls an operation, and blocks for its response.
   *
   * @param operation its id; or its tag, a dot and its id, where no tag is {@code default}; or its
   *     method and path, as in {@code GET /pets/{id}}
   * @param parameters by name: path, query, header and cookie parameters, form fields, and {@code
   *     body}. Where two share a name, write {@code path.id} or {@code query.id}. A list is an
   *     array, a map or record is an object, and a {@link Path} or bytes are a file.
   * @throws IllegalArgumentException before anything is sent, for an unknown operation or parameter
   *     or a missing required one; the message lists the valid ones
   */
  public RecordedResponse call(TestScope t, String operation, Map<String, ?> parameters)
      throws IOException, InterruptedException {
    HttpCall call = new CallBuilder(document.operation(operation), headers).build(parameters);
    return resolveTarget(t).send(call);
  }

  /**
   * Returns a check that the operation documents the response's status and content type, and that
   * its headers and body fit their schemas.
   */
  public HttpCheck schemaOf(String operation) {
    Conformance conformance = new Conformance(document.validator(), document.operation(operation));
    return HttpCheck.of(
        "a response that " + operation + " documents",
        message -> {
          if (!(message instanceof RecordedResponse response)) {
            throw new IllegalArgumentException(
                "schemaOf checks responses, and was used on the request "
                    + message
                    + ". Use contract().");
          }
          conformance.verify(response);
        });
  }

  /**
   * Returns a check that the document allows a request, or a response. It finds the operation by
   * the method and path, with or without the base path of one of the document's servers. Give it to
   * {@link dev.ensuite.helpers.http.HttpMock#heldTo} to keep a fake peer true to the real one.
   */
  public HttpCheck contract() {
    return HttpCheck.of(
        "what the API document allows",
        message -> {
          Document.Match match = document.match(message.request());
          Conformance conformance = new Conformance(document.validator(), match.operation());
          if (message instanceof RecordedResponse response) {
            conformance.verify(response);
          } else {
            conformance.verify(message.request(), match.values());
          }
        });
  }

  private HttpTarget resolveTarget(TestScope t) {
    HttpTarget chosen =
        target != null
            ? target
            : HttpTarget.of(
                URI.create(
                    t.config(URL_SETTING)
                        .filter(url -> !url.isBlank())
                        .orElseThrow(
                            () ->
                                new IllegalStateException(
                                    "There is no base URL. Call target(url), or set "
                                        + URL_SETTING
                                        + ". The document's servers are never used."))
                        .strip()));
    if (redirects && chosen.client().followRedirects() == HttpClient.Redirect.NEVER) {
      if (chosen.client() != HttpTarget.of(chosen.url()).client()) {
        throw new IllegalStateException(
            "followRedirects() cannot change a target's own client. Give the target a client that"
                + " follows them.");
      }
      chosen = HttpTarget.of(chosen.url(), Following.CLIENT);
    }
    return timeout == null ? chosen : chosen.timeout(timeout);
  }
}
