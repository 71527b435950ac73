package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.Calls.failures;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

@TestSuite(parallel = true)
class CaseFilesTest {
  /** Users keep their case files, so every later release must read this one the same way. */
  private static final String FIRST_FORMAT =
      """
      # every key, in each of its forms
      - name: 007
        request: &echo
          method: post
          url: /é x?a=1
          headers: {X-User: [no, 007]}
          body: 0123
        response:
          code: 200
          headers:
            x-seen: POST /%C3%A9%20x?a=1 [no, 007]
            Content-Type: text/plain
          body: 0123
      - name: json as a tree
        request:
          <<: *echo
          headers: |
            X-User: a: b
          body: {country: no, code: 007, price: 1.50, "on": true, none: ~, text: "1", é: [1]}
        response:
          headers: ["X-Seen: POST /%C3%A9%20x?a=1 [a: b]", "Content-Type: application/json"]
          json: '{"country": "no", "code": "007", "price": 1.5, "on": true, "none": null, "text": "1", "é": [1]}'
      ---
      - request: {url: /}
        response: {}
      """;

  private static TestStats run(TestScope t, byte[] content) throws IOException {
    Path file = Files.write(t.tempDir().resolve("cases.yaml"), content);
    return Ensuite.dryRunGroup(g -> HttpCases.run(g, HandlersTest.ECHO, file));
  }

  @Test
  void aFileIsReadHoweverItWasSaved(TestGroup t) {
    String windows = "\uFEFF" + FIRST_FORMAT.replace("\n", "\r\n");
    Map.of(
            "UTF-8",
            FIRST_FORMAT.getBytes(UTF_8),
            "BOM and CRLF",
            windows.getBytes(UTF_8),
            "UTF-16LE",
            windows.getBytes(StandardCharsets.UTF_16LE),
            "UTF-16BE, no BOM",
            FIRST_FORMAT.getBytes(StandardCharsets.UTF_16BE))
        .forEach(
            (form, bytes) ->
                t.run(
                    form,
                    s -> {
                      TestStats stats = run(s, bytes);
                      assertThat(failures(stats)).isEmpty();
                      assertThat(stats.subtests())
                          .extracting(TestStats::name)
                          .containsExactly("007", "json as a tree", "GET /");
                    }));
  }

  @Test
  void aFailureNamesTheLineAndEveryMismatch(TestScope t) throws IOException {
    TestStats stats =
        run(
            t,
            FIRST_FORMAT
                .replace("code: 200", "code: 404")
                .replace("    body: 0123\n- name", "    body: 123\n- name")
                .getBytes(UTF_8));
    assertThat(failures(stats))
        .singleElement()
        .asString()
        .startsWith("007: ")
        .contains("cases.yaml, line 2: ", "expected status 404", "to be \"123\"; found: \"0123\"");
  }

  @Test
  void aMistakeIsNeverAPass(TestGroup t) {
    String good = "- {request: {url: /}, response: {}}\n";
    String bomb =
        IntStream.range(1, 30)
            .mapToObj(i -> "- &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n")
            .collect(Collectors.joining("", "- &a0 x\n", ""));
    Map<String, String> mistakes = new LinkedHashMap<>();
    mistakes.put("", "has no cases");
    mistakes.put("# only a comment\n[]", "has no cases");
    mistakes.put(
        good + "- request: {url: /}\n  response: {status: 200}",
        "line 3: 'status' is not a key of a response. Its keys are [code, headers, body, json]");
    mistakes.put(good + "- request: {url: /}", "line 2: 'response' is missing");
    mistakes.put(
        "- request: {url: /}\n  response: {}\n  request: {url: /}",
        "line 3: the key 'request' comes twice");
    mistakes.put("name: x", "must be a list");
    mistakes.put("- {request: {url: /}, response: {code: ok}}", "is not a status");
    mistakes.put("- {request: {url: /}, response: {json: '{'}}", "is not JSON");
    mistakes.put("- {request: {url: /}, response: {json: }}", "is not JSON");
    mistakes.put("- {request: {url: /, headers: nonsense}, response: {}}", "'Name: value'");
    mistakes.put("- {request: {url: /, headers: {X: \"a\\nb\"}}, response: {}}", "one line");
    mistakes.put("- {request: {url: /, body: !secret x}, response: {}}", "as a tag");
    mistakes.put(good + "- a:\n\t- b", "line 3");
    mistakes.put("[".repeat(100_000), "Nesting Depth");
    mistakes.put("&a [*a]", "more than 50 deep");
    mistakes.put(bomb, "larger than 30 MB");
    mistakes.put(good.repeat(100_000), "larger than 3 MB");
    mistakes.forEach(
        (text, message) ->
            t.run(
                message,
                s -> {
                  TestStats stats = run(s, text.getBytes(UTF_8));
                  assertThat(stats.subtests()).isEmpty();
                  assertThat(failures(stats))
                      .singleElement()
                      .asString()
                      .contains("cases.yaml", message);
                }));
    t.run(
        "a code page",
        s ->
            assertThat(failures(run(s, FIRST_FORMAT.getBytes(StandardCharsets.ISO_8859_1))))
                .singleElement()
                .asString()
                .contains("line 5: this is not UTF-8"));
  }

  @Test
  void casesMayBeWrittenInCode() {
    HttpCall call = HttpCall.of("POST", "/").json(List.of(1));
    List<HttpCase> cases =
        List.of(
            HttpCase.of("wrong", call, HttpChecks.json("[2]")),
            HttpCase.of("right", call, HttpChecks.json("[1]")));
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> assertThat(HttpCases.run(t, HttpTarget.of(HandlersTest.ECHO), cases)).isFalse());
    assertThat(failures(stats)).singleElement().asString().startsWith("wrong: ");
  }
}
