package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.RecordedRequest;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A document's operations, and how to find one. */
record Document(List<Operation> operations, Validator validator) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^}]*)}");
  private static final int MAX_LISTED = 50;

  /** An operation that a request is for, and what stands for its placeholders, still encoded. */
  record Match(Operation operation, Map<String, String> values) {}

  static Document load(Path file) {
    Document document = new Document(new OperationReader(Place.of(file)).read(), new Validator());
    document.operations.stream().flatMap(Operation::schemas).forEach(document.validator::translate);
    return document;
  }

  Operation operation(String name) {
    List<Operation> found =
        operations.stream().filter(operation -> operation.answersTo(name)).toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    List<String> valid =
        (found.isEmpty() ? operations : found)
            .stream().flatMap(operation -> operation.names().stream()).sorted().toList();
    throw new IllegalArgumentException(
        (found.isEmpty() ? "There is no operation '" : "Several operations are named '")
            + name
            + "'. Valid: "
            + valid
            + ".");
  }

  /** Throws an {@link AssertionError} if there is none. Fixed text wins over a placeholder. */
  Match match(RecordedRequest request) {
    String path = request.uri().getRawPath().isEmpty() ? "/" : request.uri().getRawPath();
    List<Match> samePath =
        operations.stream().flatMap(operation -> match(operation, path).stream()).toList();
    List<String> near =
        (samePath.isEmpty() ? operations.stream() : samePath.stream().map(Match::operation))
            .map(Operation::route)
            .toList();
    return samePath.stream()
        .filter(match -> match.operation.method().equals(request.method()))
        .max(
            Comparator.comparingInt(
                match -> PLACEHOLDER.matcher(match.operation.path()).replaceAll("").length()))
        .orElseThrow(
            () ->
                new AssertionError(
                    "no operation for "
                        + request.method()
                        + " "
                        + path
                        + " among "
                        + near.stream().limit(MAX_LISTED).toList()
                        + (near.size() > MAX_LISTED ? " and more" : "")));
  }

  private static Optional<Match> match(Operation operation, String path) {
    for (String base : operation.basePaths()) {
      String template = (base + operation.path()).replaceFirst("[?#].*", "");
      if (template.chars().filter(c -> c == '/').count()
          != path.chars().filter(c -> c == '/').count()) {
        continue;
      }
      Matcher matcher =
          Pattern.compile(
                  Stream.of(PLACEHOLDER.split(template, -1))
                      .map(Document::inAnySpelling)
                      .collect(Collectors.joining("([^/]+)")))
              .matcher(path);
      if (matcher.matches()) {
        Map<String, String> values = new HashMap<>();
        List<String> names =
            PLACEHOLDER.matcher(template).results().map(found -> found.group(1)).toList();
        IntStream.range(0, names.size())
            .forEach(i -> values.put(names.get(i), matcher.group(i + 1)));
        return Optional.of(new Match(operation, values));
      }
    }
    return Optional.empty();
  }

  /** A pattern for the text, whichever of its characters a client encodes. */
  private static String inAnySpelling(String text) {
    return text.codePoints()
        .mapToObj(Character::toString)
        .map(
            c ->
                c.matches("[\\w/]")
                    ? c
                    : "(?:"
                        + Pattern.quote(c)
                        + "|(?i)"
                        + Pattern.quote(Percent.encode(c, UTF_8))
                        + ")")
        .collect(Collectors.joining());
  }
}
