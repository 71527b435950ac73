package dev.ensuite.helpers.s3.internal.server.awssdk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.s3.internal.model.Refusal;
import java.io.StringReader;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** An object's tags, in a header and in a document. */
public final class Tags {
  private static final int MOST = 10;

  private Tags() {}

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("\\p{Cntrl}", " ");
  }

  private static void add(Map<String, String> tags, String key, String value) {
    if (tags.put(key, value) != null || tags.size() > MOST) {
      throw new Refusal(400, "InvalidTag", "An object may have 10 tags, each with another key.");
    }
  }

  static Map<String, String> fromHeader(@Nullable String header) {
    Map<String, String> tags = new LinkedHashMap<>();
    for (String pair : requireNonNullElse(header, "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        add(
            tags,
            URLDecoder.decode(parts[0], UTF_8),
            parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
      }
    }
    return tags;
  }

  public static Map<String, String> fromXml(String document) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    Map<String, String> tags = new LinkedHashMap<>();
    Map<String, String> tag = new HashMap<>();
    try {
      for (XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(document));
          xml.hasNext();
          xml.next()) {
        if (xml.isStartElement() && xml.getLocalName().matches("Key|Value")) {
          tag.put(xml.getLocalName(), xml.getElementText());
        } else if (xml.isEndElement() && xml.getLocalName().equals("Tag")) {
          add(tags, tag.getOrDefault("Key", ""), tag.getOrDefault("Value", ""));
          tag.clear();
        }
      }
    } catch (XMLStreamException e) {
      throw new Refusal(400, "MalformedXML", "The tags cannot be read: " + e.getMessage());
    }
    return tags;
  }

  public static String toXml(Map<String, String> tags) {
    return tags.entrySet().stream()
        .map(
            tag ->
                "<Tag><Key>"
                    + escape(tag.getKey())
                    + "</Key><Value>"
                    + escape(tag.getValue())
                    + "</Value></Tag>")
        .collect(
            Collectors.joining(
                "",
                "<Tagging xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"><TagSet>",
                "</TagSet></Tagging>"));
  }
}
