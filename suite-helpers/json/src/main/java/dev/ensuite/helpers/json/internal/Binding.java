package dev.ensuite.helpers.json.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A way to write and read users' objects. Our copy of Jackson does the work, and gives way to the
 * user's own only for a class that is built on theirs, such as a tree node or a serializer.
 */
public enum Binding {
  /** A JSON body. */
  BODY(
      Set.of(
          DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
          DeserializationFeature.ACCEPT_FLOAT_AS_INT)),
  /** JSON that was made from XML, which cannot tell one element from a list of one. */
  XML_BODY(
      Set.of(
          DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
          DeserializationFeature.ACCEPT_FLOAT_AS_INT,
          DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
          DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT)),
  /** A JSON file. */
  JSON_FILE(Set.of(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)),
  /** An XML file. */
  XML_FILE(Set.of());

  private static final Map<Binding, ObjectMapper> OURS = new ConcurrentHashMap<>();

  @SuppressWarnings("ImmutableEnumChecker") // made by Set.of
  private final Set<DeserializationFeature> enabled;

  Binding(Set<DeserializationFeature> enabled) {
    this.enabled = enabled;
  }

  /** Returns the value as text. */
  public String write(Object value) throws BindingException {
    try {
      return ours().writeValueAsString(value);
    } catch (JsonProcessingException | Foreign e) {
      return theirs(e).write(value);
    }
  }

  /** Returns the value that the bytes hold. */
  public <V> @Nullable V read(byte[] content, Class<V> type) throws BindingException {
    try {
      return ours().readValue(content, type);
    } catch (IOException | Foreign e) {
      return theirs(e).read(content, type);
    }
  }

  private TheirMapper theirs(Exception failure) throws BindingException {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Foreign foreign) {
        return TheirMapper.of(foreign.type(), this);
      }
    }
    throw BindingException.of(failure);
  }

  /** The features of reading that this way decides, each with whether it is on. */
  Map<DeserializationFeature, Boolean> features() {
    Map<DeserializationFeature, Boolean> features = new EnumMap<>(DeserializationFeature.class);
    features.put(DeserializationFeature.ACCEPT_FLOAT_AS_INT, false);
    enabled.forEach(feature -> features.put(feature, true));
    return features;
  }

  private ObjectMapper ours() {
    return OURS.computeIfAbsent(this, Binding::create);
  }

  private ObjectMapper create() {
    ObjectMapper mapper =
        this == XML_FILE
            ? XmlMappers.create()
            : new ObjectMapper()
                .setAnnotationIntrospector(new JsonIntrospector())
                .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
    features().forEach(mapper::configure);
    return mapper
        .registerModule(new JavaTimeModule())
        .disable(
            SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
            SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
  }
}
