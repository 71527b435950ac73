package dev.ensuite.helpers.http;

import com.sun.net.httpserver.HttpHandler;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.http.internal.cases.CaseFile;
import dev.ensuite.helpers.http.internal.message.Header;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;

/**
 * Makes a serial subtest of each case. Like all subtests they are independent: each starts from the
 * group's database, cache and routes.
 *
 * <p>A file is a YAML list. An entry has {@code name}, {@code request} ({@code method}, {@code
 * url}, {@code headers}, {@code body}) and {@code response} ({@code code}, {@code headers}, {@code
 * body}, {@code json}). A mistake anywhere in it throws an {@link IllegalArgumentException} with
 * the file and line, before any case runs. Each method returns true if no case failed.
 */
public final class HttpCases {
  private HttpCases() {}

  /** Runs a file's cases against a running application. */
  public static boolean run(TestGroup t, URI base, Path file) {
    return run(t, HttpTarget.of(base), file);
  }

  /** Runs a file's cases against a handler, in process. */
  public static boolean run(TestGroup t, HttpHandler handler, Path file) {
    return run(t, HttpTarget.of(handler), file);
  }

  /** Runs a file's cases against any target. */
  public static boolean run(TestGroup t, HttpTarget target, Path file) {
    return run(t, target, CaseFile.read(file).stream().map(HttpCases::of).toList());
  }

  private static HttpCase of(CaseFile.Case read) {
    CaseFile.Expected expected = read.response();
    List<HttpCheck> checks = new ArrayList<>();
    Stream.ofNullable(expected.code()).forEach(code -> checks.add(HttpChecks.status(code)));
    for (Header header : expected.headers()) {
      checks.add(
          header.name().equalsIgnoreCase(Header.CONTENT_TYPE)
              ? HttpChecks.contentType(header.value())
              : HttpChecks.header(header.name()).is(header.value()));
    }
    Stream.ofNullable(expected.body()).forEach(body -> checks.add(HttpChecks.bodyText().is(body)));
    Stream.ofNullable(expected.json()).forEach(json -> checks.add(HttpChecks.json(json)));
    return new HttpCase(read.name(), new HttpCall(read.call()), checks, read.place());
  }

  /** Runs cases written in code. */
  public static boolean run(TestGroup t, HttpTarget target, List<HttpCase> cases) {
    if (cases.isEmpty()) {
      throw new IllegalArgumentException("There are no cases to run.");
    }
    boolean passed = true;
    for (HttpCase each : cases) {
      passed &= t.run(each.name, s -> check(target, each));
    }
    return passed;
  }

  private static void check(HttpTarget target, HttpCase each)
      throws IOException, InterruptedException {
    try {
      target.send(each.call).verify(each.checks.toArray(HttpCheck[]::new));
    } catch (AssertionError | IOException | RuntimeException e) {
      if (each.place.isEmpty() || e instanceof TestAbortedException) {
        throw e;
      }
      throw new AssertionError(
          each.place + ": " + (e instanceof AssertionError ? e.getMessage() : e),
          e instanceof AssertionError ? e.getCause() : e);
    }
  }
}
