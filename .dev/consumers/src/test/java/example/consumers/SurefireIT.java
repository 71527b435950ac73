package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Surefire makes of the engine's events. A lasting failure never gives a green build. */
@ParameterizedClass
@ValueSource(strings = {"3.5.4", "3.6.1"})
record SurefireIT(String version) {
  private static final String RERUNS = "-Dsurefire.rerunFailingTestsCount=2";
  private static Project project;

  @BeforeAll
  static void compile(@TempDir Path dir) throws Exception {
    project = Project.copy("faults", dir);
    project.maven("test-compile").assertGreen();
  }

  private Build test(String... arguments) throws Exception {
    Files.deleteIfExists(project.dir().resolve("events"));
    return project.shell("mvn surefire:test -Dsurefire.version=" + version + " \"$@\"", arguments);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NestedTest | table/good=passed table/nested/bad=failure table/nested/good=passed",
        "GroupTest | fails/good=passed fails/(group)=failure skips/(group)=skipped",
        "SetUpTest | (suite)=failure one=skipped table/(group)=skipped",
        "TeardownTest | (suite)=failure one=passed",
        "SameNameTest | table/case=failure table/case#01=passed table/a\\/b=failure"
            + " table/a/b=passed"
      })
  void aLastingFailureIsRedWithAndWithoutReruns(String suite, String cases) throws Exception {
    String[] expected =
        Stream.of(cases.split(" ")).map(test -> suite + "." + test).toArray(String[]::new);
    test("-Dtest=" + suite).assertRed().assertCases(expected);
    test("-Dtest=" + suite, RERUNS).assertRed().assertCases(expected);
  }

  @Test
  void aFlakeIsGreenAndNamed() throws Exception {
    test("-Dtest=FlakyTest", RERUNS)
        .assertGreen()
        .assertCases(
            "FlakyTest.table/flaky=flakyFailure",
            "FlakyTest.table/(group)=flakyFailure",
            "FlakyTest.(suite)=flakyFailure");
  }

  @ParameterizedTest
  @ValueSource(strings = {"HiddenStepTest", "HiddenTestTest", "HiddenTeardownTest"})
  void aFailureThatAFlakeHidIsRed(String suite) throws Exception {
    assertThat(test("-Dtest=" + suite, RERUNS).assertRed().log())
        .contains("failed during the rerun");
  }

  @Test
  void unreadableFailuresAndNamesAreRedInAWholeReport() throws Exception {
    test("-Dtest=UnreadableTest")
        .assertRed()
        .assertCases(
            "UnreadableTest.message=failure", "UnreadableTest.names/a\\uffff\\ud800=failure");
  }

  @Test
  void retriesAreOneTestAndRepetitionsAreSeveral() throws Exception {
    Build retried =
        test("-Dtest=RetriedTest")
            .assertGreen()
            .assertCases("RetriedTest.flaky=passed", "RetriedTest.known=skipped");
    assertThat(retried.log()).contains("FLAKY: RetriedTest/flaky");
    test("-Dtest=RetriedTest#flaky", "-Densuite.repeat=2")
        .assertRed()
        .assertCases("RetriedTest.flaky=passed", "RetriedTest.flaky (run 2)=failure");
  }

  @Test
  void aLateFailureIsRed() throws Exception {
    assertThat(test("-Dtest=Late*Test", RERUNS).assertRed().log()).contains("Late failure of Late");
  }

  @Test
  void aMethodOrAGroupIsSelected() throws Exception {
    test("-Dtest=TaggedTest#fast").assertGreen().assertCases("TaggedTest.fast=passed");
    test("-Dtest=NestedTest#table")
        .assertRed()
        .assertCases(
            "NestedTest.table/good=passed",
            "NestedTest.table/nested/bad=failure",
            "NestedTest.table/nested/good=passed");
    test("-Dgroups=fast").assertGreen().assertCases("TaggedTest.fast=passed");
  }

  @Test
  void thePrintedCommandRerunsOneSubtest() throws Exception {
    Build.Case failed =
        test("-Dgroups=slow").assertRed().cases().stream()
            .filter(test -> test.status().equals("failure"))
            .findAny()
            .orElseThrow();
    String command = failed.output().strip().substring("Rerun: ".length());
    project
        .shell(command + " -Dsurefire.version=" + version)
        .assertRed()
        .assertCases("TaggedTest." + failed.name() + "=failure");
  }

  @Test
  void eachForkStartsASharedHelperOnceBesideJupiter() throws Exception {
    test("-Dtest=Shared*Test,JupiterTest", "-DforkCount=2")
        .assertGreen()
        .assertCases(
            "SharedOneTest.one=passed",
            "SharedTwoTest.one=passed",
            "SharedThreeTest.one=passed",
            "JupiterTest.jupiter=passed");
    Map<String, List<String>> byFork =
        Files.readAllLines(project.dir().resolve("events")).stream()
            .collect(
                Collectors.groupingBy(
                    line -> line.split(" ")[0],
                    Collectors.mapping(line -> line.split(" ")[1], Collectors.toList())));
    assertThat(byFork.values()).hasSizeBetween(1, 2).containsOnly(List.of("start", "stop"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aSharedHelperThatFailsToStopIsRed(int forks) throws Exception {
    assertThat(
            test("-Dtest=Shared*Test", "-DforkCount=" + forks, "-DstopFails=yes").assertRed().log())
        .contains("the server will not stop");
  }

  @Test
  void outputLandsOnItsOwnTest() throws Exception {
    assertThat(test("-Dtest=Chatty*Test").assertGreen().cases())
        .hasSize(26)
        .allSatisfy(
            test -> {
              String path = test.suite() + "/" + test.name();
              assertThat(test.output().lines())
                  .containsExactly("body " + path, "task " + path, "pool " + path);
            });
  }
}
