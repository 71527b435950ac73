package dev.ensuite.helpers.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.RecordedRequest;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What is sent has the document's style, and the contract reads it back. */
@TestSuite(parallel = true)
class StylesTest {
  private static final List<String> LIST = List.of("a b", "c,d");
  private static final Map<String, Integer> POINT = new TreeMap<>(Map.of("x", 1, "y", 2));
  private static final String ARRAY =
      "{type: array, minItems: 2, maxItems: 2, items: {enum: [a b, 'c,d']}}";
  private static final String OBJECT =
      "{required: [x, y], properties: {x: {type: integer}, y: {type: integer}}}";

  private record Style(String spec, Object value, String sent) {}

  private static RecordedRequest sent(
      OpenApi api, String operation, Map<String, ?> values, TestScope t) throws Exception {
    return api.target(Docs.answering("{}"))
        .call(t, operation, values)
        .request()
        .verify(api.contract());
  }

  @Test
  void parameters(TestGroup t) {
    for (Style style :
        List.of(
            new Style("path", LIST, "/a%20b,c%2Cd"),
            new Style("path, explode: true", POINT, "/x=1,y=2"),
            new Style("path, style: label", LIST, "/.a%20b,c%2Cd"),
            new Style("path, style: label, explode: true", POINT, "/.x=1.y=2"),
            new Style("path, style: matrix", POINT, "/;p=x,1,y,2"),
            new Style("path, style: matrix, explode: true", LIST, "/;p=a%20b;p=c%2Cd"),
            new Style("query", LIST, "/?p=a%20b&p=c%2Cd"),
            new Style("query", POINT, "/?x=1&y=2"),
            new Style("query, explode: false", POINT, "/?p=x,1,y,2"),
            new Style("query, style: pipeDelimited", LIST, "/?p=a%20b%7Cc%2Cd"),
            new Style("query, style: spaceDelimited", POINT, "/?p=x%201%20y%202"),
            new Style("query, style: deepObject", POINT, "/?p%5Bx%5D=1&p%5By%5D=2"),
            new Style("query, allowReserved: true", LIST, "/?p=a%20b&p=c,d"),
            new Style(
                "query, content: {application/json: {schema: *s}}",
                POINT,
                "/?p=%7B%22x%22%3A1%2C%22y%22%3A2%7D"),
            new Style(
                "querystring, content: {application/x-www-form-urlencoded: {schema: *s}}",
                POINT,
                "/?x=1&y=2"))) {
      t.run(
          style.spec + " " + style.value,
          s -> {
            String path = style.spec.startsWith("path") ? "/{p}" : "/";
            OpenApi api =
                Docs.load(
                    s,
                    "{openapi: 3.2.0, paths: {'%s': {query: {parameters: [{name: p, required: true, schema: &s %s, in: %s}]}}}}"
                        .formatted(path, style.value == LIST ? ARRAY : OBJECT, style.spec));
            assertThat(sent(api, "QUERY " + path, Map.of("p", style.value), s))
                .hasToString("QUERY " + style.sent);
          });
    }
  }

  @Test
  void bodies(TestScope t) throws Exception {
    OpenApi api =
        Docs.load(
            t,
            """
            openapi: 3.2.0
            paths:
              /x:
                patch: {requestBody: {content: {application/merge-patch+json: {schema: {type: object}}}}}
                put: {requestBody: {content: {image/png: {}, 'text/plain; charset=iso-8859-1': {}}}}
                post:
                  requestBody:
                    content:
                      multipart/form-data:
                        schema: {properties: {at: %s, scan: {format: binary}}}
                        encoding: {scan: {contentType: image/tiff}}
                additionalOperations:
                  LOAD: {requestBody: {content: {application/jsonl: {itemSchema: {type: integer}}}}}
            """
                .formatted(OBJECT));

    sent(api, "PATCH /x", Map.of("body", POINT), t)
        .verify(HttpChecks.contentType("application/merge-patch+json"));
    sent(api, "PUT /x", Map.of("body", new byte[] {1}), t)
        .verify(HttpChecks.contentType("image/png"));
    assertThat(sent(api, "put /x", Map.of("body", "é"), t).bytes()).containsExactly(0xe9);
    assertThat(sent(api, "LOAD /x", Map.of("body", List.of(1, 2)), t).text()).isEqualTo("1\n2\n");
    assertThat(sent(api, "POST /x", Map.of("at", POINT, "scan", new byte[] {65}), t).text())
        .contains(
            "Content-Type: application/json\r\n\r\n{\"x\":1,\"y\":2}",
            "Content-Type: image/tiff\r\n\r\nA");
  }
}
