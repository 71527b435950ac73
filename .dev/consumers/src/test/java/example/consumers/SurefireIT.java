package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** What Surefire makes of the engine's events. A lasting failure never gives a green build. */
class SurefireIT {
  private static final String RERUNS = " surefire.rerunFailingTestsCount=2";
  private static Project project;

  private final Batch batch = new Batch(project);

  @BeforeAll
  static void compile(@TempDir Path dir) throws Exception {
    project = Project.copy("faults", dir);
    project.maven("test-compile").assertGreen();
  }

  @TestFactory
  Stream<DynamicTest> theNewest(@TempDir Path dir) throws Exception {
    return on("3.6.1", dir);
  }

  @TestFactory
  @Tag("matrix")
  Stream<DynamicTest> theOldest(@TempDir Path dir) throws Exception {
    return on("3.5.4", dir);
  }

  private Stream<DynamicTest> on(String version, Path dir) throws Exception {
    lastingFailuresAreRedWithAndWithoutReruns();
    aFlakeIsGreenAndNamedAndHidesNoFailure();
    unreadableAndLateFailuresAreRed();
    retriesAreOneTestAndRepetitionsAreSeveral();
    aMethodOrAGroupIsSelected();
    thePrintedCommandRerunsOneSubtest(version);
    eachForkStartsAndStopsASharedHelperOnce();
    outputLandsOnItsOwnTest();
    return batch.run(dir, "-Dsurefire.version=" + version);
  }

  private void lastingFailuresAreRedWithAndWithoutReruns() {
    Map.of(
            "NestedTest", "table/good=passed table/nested/bad=failure table/nested/good=passed",
            "GroupTest", "fails/good=passed fails/(group)=failure skips/(group)=skipped",
            "SetUpTest", "(suite)=failure one=skipped table/(group)=skipped",
            "TeardownTest", "(suite)=failure one=passed",
            "SameNameTest",
                "table/case=failure table/case#01=passed table/a\\/b=failure table/a/b=passed")
        .forEach(
            (suite, cases) -> {
              String[] expected =
                  Stream.of(cases.split(" "))
                      .map(test -> suite + "." + test)
                      .toArray(String[]::new);
              red("test=" + suite, expected);
              red("test=" + suite + RERUNS, expected);
            });
  }

  private void red(String properties, String... cases) {
    batch.add(properties, (build, dir) -> build.assertRed().assertCases(cases));
  }

  private void green(String properties, String... cases) {
    batch.add(properties, (build, dir) -> build.assertGreen().assertCases(cases));
  }

  private void redSaying(String properties, String text) {
    batch.add(properties, (build, dir) -> assertThat(build.assertRed().log()).contains(text));
  }

  private void aFlakeIsGreenAndNamedAndHidesNoFailure() {
    green(
        "test=FlakyTest" + RERUNS,
        "FlakyTest.table/flaky=flakyFailure",
        "FlakyTest.table/(group)=flakyFailure",
        "FlakyTest.(suite)=flakyFailure");
    for (String suite : List.of("HiddenStepTest", "HiddenTestTest", "HiddenTeardownTest")) {
      redSaying("test=" + suite + RERUNS, "failed during the rerun");
    }
  }

  private void unreadableAndLateFailuresAreRed() {
    red(
        "test=UnreadableTest",
        "UnreadableTest.message=failure",
        "UnreadableTest.names/a\\uffff\\ud800=failure");
    redSaying("test=Late*Test" + RERUNS, "Late failure of Late");
  }

  private void retriesAreOneTestAndRepetitionsAreSeveral() {
    batch.add(
        "test=RetriedTest",
        (build, dir) -> {
          build.assertGreen().assertCases("RetriedTest.flaky=passed", "RetriedTest.known=skipped");
          assertThat(build.log()).contains("FLAKY: RetriedTest/flaky");
        });
    red(
        "test=RetriedTest#flaky ensuite.repeat=2",
        "RetriedTest.flaky=passed",
        "RetriedTest.flaky (run 2)=failure");
  }

  private void aMethodOrAGroupIsSelected() {
    green("test=TaggedTest#fast", "TaggedTest.fast=passed");
    red(
        "test=NestedTest#table",
        "NestedTest.table/good=passed",
        "NestedTest.table/nested/bad=failure",
        "NestedTest.table/nested/good=passed");
    green("groups=fast", "TaggedTest.fast=passed");
  }

  private void thePrintedCommandRerunsOneSubtest(String version) {
    batch.add(
        "groups=slow",
        (build, dir) -> {
          Build.Case failed =
              build.assertRed().cases().stream()
                  .filter(test -> test.status().equals("failure"))
                  .findAny()
                  .orElseThrow();
          String command = failed.output().strip().substring("Rerun: ".length());
          project
              .shell(command + " -Dsurefire.version=" + version)
              .assertRed()
              .assertCases("TaggedTest." + failed.name() + "=failure");
        });
  }

  private void eachForkStartsAndStopsASharedHelperOnce() {
    batch.add(
        "test=Shared*Test,JupiterTest forkCount=2",
        (build, dir) -> {
          build
              .assertGreen()
              .assertCases(
                  "SharedOneTest.one=passed",
                  "SharedTwoTest.one=passed",
                  "SharedThreeTest.one=passed",
                  "JupiterTest.jupiter=passed");
          Map<String, List<String>> byFork =
              Files.readAllLines(dir.resolve("events")).stream()
                  .collect(
                      Collectors.groupingBy(
                          line -> line.split(" ")[0],
                          Collectors.mapping(line -> line.split(" ")[1], Collectors.toList())));
          assertThat(byFork.values()).hasSizeBetween(1, 2).containsOnly(List.of("start", "stop"));
        });
    for (int forks = 0; forks <= 2; forks++) {
      redSaying("test=Shared*Test stopFails=yes forkCount=" + forks, "the server will not stop");
    }
  }

  private void outputLandsOnItsOwnTest() {
    batch.add(
        "test=Chatty*Test",
        (build, dir) ->
            assertThat(build.assertGreen().cases())
                .hasSize(26)
                .allSatisfy(
                    test -> {
                      String path = test.suite() + "/" + test.name();
                      assertThat(test.output().lines())
                          .containsExactly("body " + path, "task " + path, "pool " + path);
                    }));
  }
}
