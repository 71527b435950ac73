package dev.ensuite.maven.internal;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.model.Plugin;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** What Surefire would give the tests' JVM, so that a watched run is like {@code mvn test}. */
record SurefireSettings(MavenProject project, Properties given) {
  private static final Pattern PLACEHOLDER = Pattern.compile("[@$]\\{([^}]+)}");
  private static final Pattern WORD = Pattern.compile("(\"[^\"]*\"|'[^']*'|[^\\s\"'])+");

  List<String> options() {
    List<String> options = new ArrayList<>();
    String line = element("argLine").map(Xpp3Dom::getValue).orElse("${argLine}");
    WORD.matcher(filled(line))
        .results()
        .forEach(word -> options.add(word.group().replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2")));
    Map<Object, Object> properties = new LinkedHashMap<>(platformParameters());
    properties.put("basedir", project.getBasedir());
    properties.putAll(children("systemPropertyVariables"));
    properties.putAll(given);
    properties.forEach((key, value) -> options.add("-D" + key + "=" + value));
    return options;
  }

  Map<String, String> environment() {
    return children("environmentVariables");
  }

  private Properties platformParameters() {
    Properties parameters = new Properties();
    try {
      parameters.load(
          new StringReader(children("properties").getOrDefault("configurationParameters", "")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return parameters;
  }

  private Optional<Xpp3Dom> element(String name) {
    return Optional.ofNullable(project.getPlugin("org.apache.maven.plugins:maven-surefire-plugin"))
        .map(Plugin::getConfiguration)
        .map(configuration -> ((Xpp3Dom) configuration).getChild(name));
  }

  private Map<String, String> children(String name) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Xpp3Dom child : element(name).map(Xpp3Dom::getChildren).orElse(new Xpp3Dom[0])) {
      values.put(child.getName(), filled(Objects.toString(child.getValue(), "")));
    }
    return values;
  }

  /** Plugins such as JaCoCo's set their properties during the build, which has run in a fork. */
  private String filled(String text) {
    Properties built =
        Objects.requireNonNullElse(project.getExecutionProject(), project).getProperties();
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    given.getProperty(found.group(1), built.getProperty(found.group(1), ""))));
  }
}
