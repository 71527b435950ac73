package dev.ensuite.helpers.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.dataformat.xml.annotation.JacksonXmlElementWrapper;
import com.fasterxml.jackson.dataformat.xml.annotation.JacksonXmlProperty;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** Classes that were written for the user's Jackson, 2 or 3, meet our relocated copy. */
class JacksonTest {
  @Retention(RetentionPolicy.RUNTIME)
  @JacksonAnnotationsInside
  @JsonInclude(JsonInclude.Include.NON_NULL)
  @interface Sparse {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "is")
  @JsonSubTypes(@JsonSubTypes.Type(value = Cat.class, name = "cat"))
  interface Pet {}

  record Cat(@JsonProperty("called") Name name) implements Pet {}

  record Name(@JsonValue String text) {
    @JsonCreator
    Name {}
  }

  @Sparse
  @JsonIgnoreProperties(ignoreUnknown = true)
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  record Visit(
      Pet thePet,
      @JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
      String note,
      @JsonIgnore int secret) {}

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
  static class Ring {
    public int id = 7;
    public Ring next = this;
  }

  static class Shouts extends JsonSerializer<String> {
    @Override
    public void serialize(String text, JsonGenerator out, SerializerProvider all)
        throws IOException {
      out.writeString(text + "!");
    }
  }

  record Call(@JsonSerialize(using = Shouts.class) String words, LocalDate day) {}

  @tools.jackson.databind.annotation.JsonNaming(
      tools.jackson.databind.PropertyNamingStrategies.KebabCaseStrategy.class)
  record Third(String theName) {}

  record Holder(tools.jackson.databind.JsonNode tree, LocalDate day) {}

  static class Shelf {
    @JacksonXmlProperty(isAttribute = true)
    public int id = 1;

    @JsonProperty("book")
    @JacksonXmlElementWrapper(useWrapping = false)
    public List<String> books = List.of("a", "b");

    @JacksonXmlElementWrapper(localName = "all")
    public List<String> tag = List.of("c");
  }

  @Test
  void annotationsApply(TestScope t) throws Exception {
    Visit visit = new Visit(new Cat(new Name("Tom")), LocalDate.of(2030, 1, 2), null, 0);
    String json = "{\"the_pet\":{\"is\":\"cat\",\"called\":\"Tom\"},\"day\":\"02.01.2030\"";
    assertThat(TestFiles.createJson(t, "a", visit)).hasContent(json + "}");
    assertThat(TestFiles.readJson(TestFiles.create(t, "b", json + ",\"x\":1}"), Visit.class))
        .isEqualTo(visit);
    assertThat(TestFiles.createJson(t, "c", new Ring())).hasContent("{\"id\":7,\"next\":7}");
    assertThat(TestFiles.createJson(t, "d", new Third("x"))).hasContent("{\"the-name\":\"x\"}");
  }

  @Test
  void xmlAnnotationsApply(TestScope t) throws Exception {
    Path file = TestFiles.createXml(t, "a", new Shelf());
    assertThat(file).hasContent(new XmlMapper().writeValueAsString(new Shelf()));
    assertThat(TestFiles.readXml(file, Shelf.class).books).containsExactly("a", "b");
  }

  @Test
  void whatIsBuiltOnTheirJacksonIsLeftToIt(TestScope t) throws Exception {
    assertThat(TestFiles.createJson(t, "a", List.of(new Call("hi", LocalDate.of(2030, 1, 2)))))
        .hasContent("[{\"words\":\"hi!\",\"day\":\"2030-01-02\"}]");
    JsonNode tree = new ObjectMapper().readTree("{\"a\":[1]}");
    assertThat(TestFiles.createJson(t, "b", Map.of("in", tree))).hasContent("{\"in\":{\"a\":[1]}}");
    assertThat(TestFiles.readJson(TestFiles.createJson(t, "c", tree), JsonNode.class))
        .isEqualTo(tree);
    assertThatThrownBy(
            () ->
                TestFiles.readJson(TestFiles.create(t, "d", "\n{\"a\":1,\"a\":2}"), JsonNode.class))
        .hasMessageContaining("line 2: Duplicate");
  }

  @Test
  void soItIsWithJacksonThree(TestScope t) throws Exception {
    String json = "{\"tree\":{\"a\":[1]},\"day\":\"2030-01-02\"}";
    Holder read = TestFiles.readJson(TestFiles.create(t, "a", json), Holder.class);
    assertThat(read.tree().at("/a/0").asInt()).isEqualTo(1);
    assertThat(TestFiles.createJson(t, "b", read)).hasContent(json);
  }
}
