package dev.ensuite.helpers.http.internal.message;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * XML as a tree that Jackson can bind. Jackson's own XML module is avoided: its mere presence makes
 * Spring answer in XML.
 */
public final class Xml {
  private Xml() {}

  public static JsonNode toTree(Message message) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "500");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      InputSource source = new InputSource(new ByteArrayInputStream(message.content()));
      source.setEncoding(MediaType.of(message.headers()).parameters().get("charset"));
      return toTree(builder.parse(source).getDocumentElement());
    } catch (ParserConfigurationException | SAXException | IOException e) {
      throw new AssertionError("The body is not XML: " + e.getMessage(), e);
    }
  }

  private static JsonNode toTree(Element element) {
    Map<String, List<JsonNode>> properties = new LinkedHashMap<>();
    for (int i = 0; i < element.getAttributes().getLength(); i++) {
      Node attribute = element.getAttributes().item(i);
      if (!XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI())) {
        properties
            .computeIfAbsent(attribute.getLocalName(), name -> new ArrayList<>())
            .add(Json.tree(attribute.getNodeValue()));
      }
    }
    boolean hasElements = false;
    for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
      if (child instanceof Element inner) {
        hasElements = true;
        properties
            .computeIfAbsent(inner.getLocalName(), name -> new ArrayList<>())
            .add(toTree(inner));
      }
    }
    if (properties.isEmpty()) {
      return Json.tree(element.getTextContent());
    }
    ObjectNode object = Json.MAPPER.createObjectNode();
    properties.forEach(
        (name, values) ->
            object.set(
                name, values.size() == 1 ? values.get(0) : object.arrayNode().addAll(values)));
    return hasElements || element.getTextContent().isBlank()
        ? object
        : object.put("value", element.getTextContent());
  }
}
