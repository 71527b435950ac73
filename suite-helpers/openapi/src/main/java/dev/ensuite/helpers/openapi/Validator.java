package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.KeywordType;
import java.util.List;
import java.util.Locale;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;

/** Holds values to the schemas of one document. Safe on any thread. */
final class Validator {
  private static final int MAX_SHOWN = 20;
  private static final SchemaRegistry DRAFT_4 =
      registry(
          Dialect.builder(Dialects.getDraft4())
              .keyword(KeywordType.READ_ONLY)
              .keyword(KeywordType.WRITE_ONLY)
              .build());
  private static final SchemaRegistry DRAFT_2020 = registry(Dialects.getDraft202012());

  private final Translation requests = new Translation();
  private final Translation responses = new Translation();

  private static SchemaRegistry registry(Dialect dialect) {
    return SchemaRegistry.withDialect(
        dialect,
        builder ->
            builder.schemaRegistryConfig(
                SchemaRegistryConfig.builder().preloadSchema(false).build()));
  }

  /** Follows all of its references, and throws if one is broken. */
  synchronized JsonNode translate(Schema schema) {
    return (schema.request() ? requests : responses).whole(schema);
  }

  /**
   * Throws an {@link AssertionError} with what is wrong. The paths in it start with {@code name}.
   */
  synchronized void verify(Schema schema, String name, JsonNode value) {
    List<Error> errors;
    try {
      errors =
          (schema.draft4() ? DRAFT_4 : DRAFT_2020)
              .getSchema(translate(schema))
              .validate(
                  value,
                  context ->
                      context.executionConfig(
                          config ->
                              config
                                  .formatAssertionsEnabled(true)
                                  .readOnly(true)
                                  .writeOnly(true)
                                  .locale(Locale.ENGLISH)));
    } catch (SchemaException | PatternSyntaxException e) {
      IllegalArgumentException mistake =
          schema.place().mistake("the schema for " + name + " is not valid: " + e.getMessage());
      mistake.initCause(e);
      throw mistake;
    }
    if (!errors.isEmpty()) {
      throw new AssertionError(
          errors.stream()
                  .limit(MAX_SHOWN)
                  .map(error -> name + error.getInstanceLocation() + ": " + words(error))
                  .collect(Collectors.joining("; "))
              + (errors.size() > MAX_SHOWN
                  ? "; and " + (errors.size() - MAX_SHOWN) + " more"
                  : ""));
    }
  }

  private static String words(Error error) {
    return switch (String.valueOf(error.getKeyword())) {
      case "readOnly" -> "is readOnly, so a request must not have it";
      case "writeOnly" -> "is writeOnly, so a response must not have it";
      default -> error.getMessage();
    };
  }
}
