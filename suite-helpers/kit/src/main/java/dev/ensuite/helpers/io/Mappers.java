package dev.ensuite.helpers.io;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.dataformat.xml.XmlFactory;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.ensuite.helpers.kit.internal.Libraries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.stream.XMLInputFactory;

/** Jackson, set up for test files. */
final class Mappers {
  private static final ObjectMapper JSON =
      configure(new ObjectMapper())
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Mappers() {}

  static ObjectMapper json() {
    return JSON;
  }

  // It is optional because its mere presence makes Spring answer in XML.
  static ObjectMapper xml() {
    Libraries.require(
        "com.fasterxml.jackson.dataformat.xml.XmlMapper",
        "com.fasterxml.jackson.dataformat:jackson-dataformat-xml",
        "XML");
    return Xml.MAPPER;
  }

  private static ObjectMapper configure(ObjectMapper mapper) {
    return withTimes(mapper)
        .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
        .disable(
            SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
            SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
  }

  /** Our copy of the module needs 2.12. An older Jackson gets the application's modules. */
  private static ObjectMapper withTimes(ObjectMapper mapper) {
    return mapper.version().getMinorVersion() < 12
        ? mapper.findAndRegisterModules()
        : mapper.registerModule(new JavaTimeModule());
  }

  static <V> V read(ObjectMapper mapper, Path file, Class<V> type) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      V value = mapper.readValue(in, type);
      if (value == null) {
        throw new IOException(file + " holds null, not a " + type.getSimpleName());
      }
      return value;
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw new IOException(file + line + ": " + e.getOriginalMessage(), e);
    }
  }

  private static final class Xml {
    static final ObjectMapper MAPPER = create();

    private static ObjectMapper create() {
      XmlFactory factory = new XmlFactory();
      factory.getXMLInputFactory().setProperty(XMLInputFactory.SUPPORT_DTD, false);
      factory
          .getXMLInputFactory()
          .setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
      return configure(new XmlMapper(factory));
    }
  }
}
