package dev.ensuite.internal.report;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Outcome;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One JSON file of a report. Users keep these, so every version that was released stays readable;
 * the format is in docs/report.md.
 *
 * @param suite the qualified class name, or empty for a run's own record
 */
record ReportFile(String suite, List<Attempt> attempts) {
  private static final String FORMAT = "ensuite-report";
  private static final int VERSION = 1;
  private static final long MAX_BYTES = 512L * 1024 * 1024;

  StringBuilder appendTo(StringBuilder out) {
    Json.quote(
        out.append("{\"format\":\"" + FORMAT + "\",\"version\":" + VERSION + ",\"suite\":"), suite);
    list(
        out,
        "attempts",
        attempts,
        attempt -> {
          Json.quote(out.append("{\"run\":"), attempt.run())
              .append(",\"start\":\"")
              .append(attempt.start())
              .append('"');
          list(out, "scopes", attempt.scopes(), scope -> append(out, scope));
          list(
              out,
              "hooks",
              attempt.hooks(),
              hook -> {
                Json.quote(out.append("{\"helper\":"), hook.helper());
                Json.quote(out.append(",\"hook\":"), hook.hook());
                out.append(",\"calls\":")
                    .append(hook.calls())
                    .append(",\"micros\":")
                    .append(hook.micros())
                    .append('}');
              });
          if (!attempt.starts().isEmpty()) {
            list(out, "starts", attempt.starts(), start -> append(out, start));
          }
          out.append('}');
        });
    return out.append("}\n");
  }

  private static void append(StringBuilder out, Attempt.Entry scope) {
    Json.quote(out.append("{\"name\":"), scope.name());
    out.append(",\"parent\":")
        .append(scope.parent())
        .append(",\"outcome\":\"")
        .append(scope.outcome());
    out.append("\",\"times\":[").append(scope.start()).append(',').append(scope.bodyStart());
    out.append(',').append(scope.bodyEnd()).append(',').append(scope.end()).append(']');
    optional(out, "skipReason", scope.skipReason());
    if (!scope.failures().isEmpty()) {
      list(out, "failures", scope.failures(), failure -> Json.quote(out, failure));
    }
    if (scope.flaky()) {
      out.append(",\"flaky\":true");
    }
    if (!scope.earlierFailures().isEmpty()) {
      list(out, "earlierFailures", scope.earlierFailures(), failure -> Json.quote(out, failure));
    }
    optional(out, "output", scope.output());
    optional(out, "rerun", scope.rerun());
    out.append('}');
  }

  private static void append(StringBuilder out, Attempt.Started start) {
    Json.quote(out.append("{\"kind\":"), start.kind());
    Json.quote(out.append(",\"name\":"), start.name());
    optional(out, "reason", start.reason());
    out.append(",\"from\":").append(start.from()).append(",\"to\":").append(start.to());
    out.append('}');
  }

  private static void optional(StringBuilder out, String key, String value) {
    if (!value.isEmpty()) {
      Json.quote(out.append(",\"").append(key).append("\":"), value);
    }
  }

  private static <T> void list(StringBuilder out, String key, List<T> items, Consumer<T> write) {
    out.append(",\"").append(key).append("\":[");
    for (int i = 0; i < items.size(); i++) {
      out.append(i == 0 ? "\n" : ",\n");
      write.accept(items.get(i));
    }
    out.append(']');
  }

  /** Every exception's message names the file and the cause. */
  static ReportFile read(Path file) throws IOException {
    String text;
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new IOException("it is larger than 512 MB");
      }
      text = Files.readString(file);
    } catch (IOException e) {
      throw new IOException(file + " cannot be read as UTF-8 text: " + e, e);
    }
    try {
      Fields top = new Fields(Json.parse(text));
      if (!top.text("format").equals(FORMAT) || top.number("version") < 1) {
        throw new IllegalArgumentException("it has another format");
      }
      if (top.number("version") > VERSION) {
        throw new IOException(
            file
                + " has format version "
                + top.number("version")
                + ", and this Ensuite reads up to "
                + VERSION
                + ". Use a newer Ensuite.");
      }
      List<Attempt> attempts = top.objects("attempts").stream().map(ReportFile::attempt).toList();
      if (attempts.isEmpty()) {
        throw new IllegalArgumentException("it has no attempt");
      }
      return new ReportFile(top.text("suite"), attempts);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new IOException(file + " is damaged, or is not a report: " + e.getMessage() + ".", e);
    }
  }

  private static Attempt attempt(Fields attempt) {
    List<Attempt.Entry> scopes = new ArrayList<>();
    for (Fields scope : attempt.objects("scopes")) {
      long parent = scope.number("parent");
      long[] times =
          scope.list("times", BigDecimal.class).stream()
              .mapToLong(BigDecimal::longValueExact)
              .toArray();
      if (parent >= scopes.size()
          || parent < (scopes.isEmpty() ? -1 : 0)
          || times.length != 4
          || times[0] < 0
          || times[3] < times[0]) {
        throw new IllegalArgumentException(
            "scope " + scopes.size() + " has a wrong parent or wrong times");
      }
      scopes.add(
          new Attempt.Entry(
              scope.text("name"),
              (int) parent,
              Outcome.valueOf(scope.text("outcome")),
              times[0],
              times[1],
              times[2],
              times[3],
              scope.textOrEmpty("skipReason"),
              scope.textsOrNone("failures"),
              scope.has("flaky") && scope.get("flaky", Boolean.class),
              scope.textsOrNone("earlierFailures"),
              scope.textOrEmpty("output"),
              scope.textOrEmpty("rerun")));
    }
    if (scopes.isEmpty()) {
      throw new IllegalArgumentException("an attempt has no scope");
    }
    return new Attempt(
        attempt.text("run"),
        Instant.parse(attempt.text("start")),
        scopes,
        attempt.objects("hooks").stream()
            .map(
                hook ->
                    new Attempt.HookTotal(
                        hook.text("helper"),
                        hook.text("hook"),
                        hook.number("calls"),
                        hook.number("micros")))
            .toList(),
        attempt.has("starts")
            ? attempt.objects("starts").stream().map(ReportFile::started).toList()
            : List.of());
  }

  private static Attempt.Started started(Fields start) {
    if (start.number("from") < 0 || start.number("to") < start.number("from")) {
      throw new IllegalArgumentException("a start has wrong times");
    }
    return new Attempt.Started(
        start.text("kind"),
        start.text("name"),
        start.textOrEmpty("reason"),
        start.number("from"),
        start.number("to"));
  }

  private record Fields(Object json) {
    private static <T> T as(Class<T> type, String key, @Nullable Object value) {
      if (!type.isInstance(value)) {
        throw new IllegalArgumentException("'" + key + "' is missing or has the wrong type");
      }
      return type.cast(requireNonNull(value));
    }

    private <T> T get(String key, Class<T> type) {
      return as(type, key, as(Map.class, key, json).get(key));
    }

    boolean has(String key) {
      return as(Map.class, key, json).containsKey(key);
    }

    String text(String key) {
      return get(key, String.class);
    }

    String textOrEmpty(String key) {
      return has(key) ? text(key) : "";
    }

    List<String> textsOrNone(String key) {
      return has(key) ? list(key, String.class) : List.of();
    }

    long number(String key) {
      return get(key, BigDecimal.class).longValueExact();
    }

    <T> List<T> list(String key, Class<T> type) {
      List<?> items = get(key, List.class);
      return items.stream().map(item -> as(type, key, item)).toList();
    }

    List<Fields> objects(String key) {
      return list(key, Object.class).stream().map(Fields::new).toList();
    }
  }
}
