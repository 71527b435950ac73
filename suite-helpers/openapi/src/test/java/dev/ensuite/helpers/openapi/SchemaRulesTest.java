package dev.ensuite.helpers.openapi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.RecordedRequest;
import dev.ensuite.helpers.http.RecordedResponse;
import java.util.List;

/** Every rule of a document holds, in the document's own dialect. */
@TestSuite(parallel = true)
class SchemaRulesTest {
  private static final List<String> ALL = List.of("2.0", "3.0.3", "3.1.0", "3.2.0");

  /** JSON is written with single quotes. */
  private record Rule(List<String> versions, String schemas, String good, String bad, String why) {}

  private static RecordedResponse echo(String json) throws Exception {
    String text = json.replace('\'', '"');
    return Docs.answering(text).send(HttpCall.of("POST", "/x").json(text));
  }

  private static String asResponse(OpenApi api, String json) throws Exception {
    RecordedResponse response = echo(json);
    return Docs.fault(() -> response.verify(api.schemaOf("POST /x")));
  }

  private static String asRequest(OpenApi api, String json) throws Exception {
    RecordedRequest request = echo(json).request();
    return Docs.fault(() -> request.verify(api.contract()));
  }

  private static List<Rule> rules() {
    List<String> old = ALL.subList(0, 2);
    List<String> modern = ALL.subList(2, 4);
    String pets =
        "Thing: {oneOf: [{$ref: '@/Cat'}, {$ref: '@/Dog'}], discriminator: {propertyName: kind}},"
            + " Cat: {properties: {lives: {maximum: 9}}}, Dog: {type: object}";
    return List.of(
        new Rule(ALL, "Thing: {minProperties: 1}", "{'a':1}", "{}", "at least 1"),
        new Rule(ALL, "Thing: {multipleOf: 0.01}", "19.99", "0.001", "multiple"),
        new Rule(ALL, "Thing: {uniqueItems: true}", "[1,2]", "[1,1]", "unique"),
        new Rule(ALL, "Thing: {format: int32}", "2147483647", "2147483648", "maximum"),
        new Rule(ALL, "Thing: {format: hostname}", "'xn--bcher-kva.test'", "'a b'", "hostname"),
        new Rule(ALL, "Thing: {enum: [NO, on, 010]}", "'NO'", "false", "enumeration"),
        new Rule(ALL, "Thing: {enum: [2020-01-01, 1_0]}", "'2020-01-01'", "10", "enumeration"),
        new Rule(
            ALL,
            "Thing: {enum: [{$ref: nowhere}], example: {$ref: gone}}",
            "{'$ref':'nowhere'}",
            "{}",
            "enumeration"),
        new Rule(
            ALL,
            "Thing: {properties: {$ref: {type: string}, properties: {type: integer}}}",
            "{'$ref':'a','properties':1}",
            "{'$ref':1}",
            "$ref: integer found"),
        new Rule(
            ALL,
            "Thing: {additionalProperties: false, properties: {next: {$ref: '@/Thing'}}}",
            "{'next':{}}",
            "{'next':{'x':1}}",
            "'x'"),
        new Rule(old, "Thing: {minimum: 3, exclusiveMinimum: true}", "4", "3", "minimum"),
        new Rule(old, "Thing: {type: string, x-nullable: true}", "null", "1", "integer found"),
        new Rule(
            old,
            "Thing: {$ref: '@/N', maximum: 1}, N: {type: integer}",
            "2",
            "'a'",
            "string found"),
        new Rule(
            modern, "Thing: {$ref: '@/N', maximum: 1}, N: {type: integer}", "1", "2", "maximum"),
        new Rule(modern, "Thing: {type: string, nullable: true}", "'a'", "null", "null found"),
        new Rule(
            modern, "Thing: {prefixItems: [{const: 1}], items: false}", "[1]", "[1,2]", "index"),
        new Rule(
            modern,
            "Thing: {allOf: [{properties: {a: true}}], unevaluatedProperties: false}",
            "{'a':1}",
            "{'b':1}",
            "'b'"),
        new Rule(
            ALL.subList(1, 4),
            pets,
            "{'kind':'Dog','lives':10}",
            "{'kind':'Cat','lives':10}",
            "maximum"));
  }

  @Test
  void constraints(TestGroup t) {
    for (Rule rule : rules()) {
      for (String version : rule.versions) {
        t.run(
            version + " " + rule.schemas,
            s -> {
              OpenApi api = Docs.of(s, version, rule.schemas);
              assertThat(asResponse(api, rule.good) + asRequest(api, rule.good)).isEmpty();
              assertThat(asResponse(api, rule.bad)).contains(rule.why);
              assertThat(asRequest(api, rule.bad)).contains(rule.why);
            });
      }
    }
  }

  @Test
  void readOnlyAndWriteOnly(TestScope t) throws Exception {
    for (String version : ALL) {
      OpenApi api =
          Docs.of(
              t,
              version,
              "Thing: {allOf: [{$ref: '@/Base'}, {required: [id, secret]}]}, Id: {readOnly: true},"
                  + " Base: {properties: {id: {$ref: '@/Id'}, secret: {writeOnly: true}}}");
      assertThat(asResponse(api, "{'id':1}") + asRequest(api, "{'secret':1}")).isEmpty();
      assertThat(asResponse(api, "{'secret':1}")).contains("is writeOnly", "'id' not found");
      assertThat(asRequest(api, "{'id':1}")).contains("is readOnly", "'secret' not found");
    }
  }

  @Test
  void limits(TestScope t) throws Exception {
    String padding = ", Big: {description: " + "word ".repeat(1_000_000) + "}";
    assertThat(asResponse(Docs.of(t, "3.0.0", "Thing: {type: string}" + padding), "1"))
        .contains("integer found");
    assertThatThrownBy(() -> Docs.load(t, "#".repeat(33 << 20))).hasMessageContaining("32 MB");
    StringBuilder bomb = new StringBuilder("a0: &a0 [x]\n");
    for (int i = 1; i < 40; i++) {
      bomb.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThatThrownBy(() -> Docs.load(t, bomb.toString())).hasMessageContaining("two million");
    assertThatThrownBy(() -> Docs.load(t, "[".repeat(300))).hasMessageContaining("200 deep");
    assertThatThrownBy(() -> Docs.of(t, "3.1.0", "Thing: {$ref: '@/Thing'}"))
        .hasMessageContaining("circular");
    assertThatThrownBy(() -> Docs.load(t, "openapi: 3.0.0\nopenapi: 3.1.0"))
        .hasMessageContaining("line 2: the key 'openapi' comes twice");
  }
}
