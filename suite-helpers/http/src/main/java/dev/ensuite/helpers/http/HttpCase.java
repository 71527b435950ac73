package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import java.util.List;

/** A named call and what its response must be like, for {@link HttpCases}. Immutable. */
public final class HttpCase {
  final String name;
  final HttpCall call;
  final List<HttpCheck> checks;

  /** The file and line, or empty for a case written in code. */
  final String place;

  HttpCase(String name, HttpCall call, List<HttpCheck> checks, String place) {
    this.name = name;
    this.call = call;
    this.checks = checks;
    this.place = place;
  }

  /** Returns a case written in code. */
  public static HttpCase of(String name, HttpCall call, HttpCheck... checks) {
    return new HttpCase(
        requireNonNull(name, "name"), requireNonNull(call, "call"), List.of(checks), "");
  }
}
