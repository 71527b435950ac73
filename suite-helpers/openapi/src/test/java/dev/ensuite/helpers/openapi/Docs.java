package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpTarget;
import java.io.IOException;
import java.nio.file.Files;

/** Small documents, and what their checks say. */
final class Docs {
  private Docs() {}

  static OpenApi load(TestScope t, String text) throws IOException {
    return OpenApi.load(Files.writeString(Files.createTempFile(t.tempDir(), "api", ".yaml"), text));
  }

  /** POST /x takes and returns a Thing. {@code schemas} may refer to one another by {@code @/}. */
  static OpenApi of(TestScope t, String version, String schemas) throws IOException {
    String text =
        version.equals("2.0")
            ? """
            swagger: '2.0'
            paths: {/x: {post: {parameters: [{in: body, name: b, schema: {$ref: '@/Thing'}}],
              responses: {200: {schema: {$ref: '@/Thing'}}}}}}
            definitions: {%s}
            """
                .formatted(schemas)
                .replace("@", "#/definitions")
            : """
            openapi: %s
            paths: {/x: {post: {requestBody: &b {content: {application/json: {schema: {$ref: '@/Thing'}}}},
              responses: {200: *b}}}}
            components: {schemas: {%s}}
            """
                .formatted(version, schemas)
                .replace("@", "#/components/schemas");
    return load(t, text);
  }

  /** Answers any call in process with the JSON given. */
  static HttpTarget answering(String json) {
    return HttpTarget.of(
        exchange -> {
          byte[] body = json.getBytes(UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }

  /** What the check finds wrong, or nothing. */
  static String fault(Runnable check) {
    try {
      check.run();
      return "";
    } catch (AssertionError e) {
      return e.getMessage();
    }
  }
}
