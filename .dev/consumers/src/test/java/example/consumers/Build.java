package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** What a Maven run left: its exit code, its log and the test cases in its XML reports. */
record Build(int exitCode, String log, List<Case> cases) {
  record Case(String suite, String name, String status, String output) {}

  static List<Path> reports(Path project) throws IOException {
    try (Stream<Path> files = Files.walk(project)) {
      return files.filter(file -> file.getFileName().toString().matches("TEST-.*\\.xml")).toList();
    }
  }

  /** The names of the jars that a module's tests ran on. */
  static List<String> jars(Path module) throws IOException {
    return Files.readString(reports(module).get(0))
        .lines()
        .filter(line -> line.contains("\"surefire.test.class.path\""))
        .flatMap(line -> Pattern.compile("[\\w.-]+\\.jar").matcher(line).results())
        .map(found -> found.group())
        .toList();
  }

  static Build read(int exitCode, String log, Path project) throws Exception {
    List<Case> cases = new ArrayList<>();
    for (Path report : reports(project)) {
      NodeList nodes =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(report.toFile())
              .getElementsByTagName("testcase");
      for (int i = 0; i < nodes.getLength(); i++) {
        Element test = (Element) nodes.item(i);
        String suite = test.getAttribute("classname").replaceAll(".*\\.", "");
        cases.add(
            new Case(
                suite,
                test.getAttribute("name"),
                status(test),
                text(test, "system-out") + text(test, "system-err")));
      }
    }
    return new Build(exitCode, log, cases);
  }

  private static String status(Element test) {
    return Stream.of("failure", "error", "flakyFailure", "flakyError", "skipped")
        .filter(tag -> test.getElementsByTagName(tag).getLength() > 0)
        .findFirst()
        .orElse("passed");
  }

  private static String text(Element test, String tag) {
    NodeList found = test.getElementsByTagName(tag);
    return found.getLength() == 0 ? "" : found.item(0).getTextContent();
  }

  List<String> outcomes() {
    return cases.stream().map(test -> test.suite + "." + test.name + "=" + test.status).toList();
  }

  Build assertGreen() {
    assertThat(exitCode).as(log).isZero();
    return this;
  }

  Build assertRed() {
    assertThat(exitCode).as(log).isNotZero();
    assertThat(log).doesNotContain("COMPILATION ERROR", "Could not resolve");
    return this;
  }

  /**
   * Checks the reports against lines of {@code Suite.name=status}, and the totals against those.
   */
  Build assertCases(String... expected) {
    assertThat(outcomes()).as(log).containsExactlyInAnyOrder(expected);
    String flakes = count("flaky") == 0 ? "" : ", Flakes: " + count("flaky");
    assertThat(log)
        .contains(
            "Tests run: "
                + expected.length
                + ", Failures: "
                + count("failure")
                + ", Errors: "
                + count("error")
                + ", Skipped: "
                + count("skipped")
                + flakes
                + "\n");
    return this;
  }

  private long count(String status) {
    return cases.stream().filter(test -> test.status.startsWith(status)).count();
  }
}
