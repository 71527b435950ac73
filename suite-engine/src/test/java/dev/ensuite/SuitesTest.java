package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.launcher.LauncherSession;

/** What makes a suite and a test, and how mistakes are reported. */
class SuitesTest {
  interface Contract {
    @Test
    default void fromInterface() {}
  }

  abstract static class Base {
    @Test
    void inherited() {}

    @Test(skip = "kept by the override")
    void overridden() {}
  }

  static class Shapes extends Base implements Contract {
    Shapes() {
      Trace.add("created");
    }

    void testByName(TestScope t, Context ctx) {
      assertThat(ctx).isSameAs(t.context()).isSameAs(Context.current());
      assertThat(t.name()).isEqualTo("testByName");
      assertThat(t.parent().orElseThrow().parent().orElseThrow().parent()).isEmpty();
    }

    @Test(name = "A nicer name")
    void annotated(Context ctx, TestScope t) {
      assertThat(t.path()).isEqualTo("Shapes/annotated");
    }

    @Override
    void overridden() {}

    private void testPrivateHelper() {}

    int testValueHelper() {
      return 1;
    }
  }

  @Spec
  void oneInstanceRunsOwnAndInheritedTestsInNameOrder() {
    Recording run = Launch.run(Shapes.class, Base.class);
    assertThat(run.outcomes())
        .containsExactly(
            "Shapes/annotated PASSED",
            "Shapes/fromInterface PASSED",
            "Shapes/inherited PASSED",
            "Shapes/overridden SKIPPED",
            "Shapes/testByName PASSED");
    assertThat(Trace.lines()).containsExactly("created");
  }

  static class Overloads {
    @Test
    void same() {}

    @Test(name = "shown")
    void same(TestScope t) {}
  }

  @Spec
  void overloadsGetDistinctNames() {
    Recording run = Launch.run(Overloads.class);
    assertThat(run.outcomes()).containsExactly("Overloads/same PASSED", "Overloads/same#01 PASSED");
    assertThat(run.node("same#01").id().getDisplayName()).isEqualTo("shown");
  }

  static class WrongTests {
    @Test
    private void hidden() {}

    static void testStatic() {}

    @Test
    boolean returns() {
      return false;
    }

    @Test
    void wrongType(String text) {}

    @Test
    void twoScopes(TestScope a, TestGroup b) {}

    @Test
    @Disabled
    void foreign() {}

    @Test(timeout = "5")
    void badTimeout() {}

    @Test(tags = "two words")
    void badTag() {}

    @Test(locks = " ")
    void badLock() {}

    @Test(parallel = true, exclusive = true)
    void contradiction() {}

    @Test
    void fine() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hidden | Remove 'private'",
        "testStatic | Remove 'static'",
        "returns | Make it void",
        "wrongType | takes (java.lang.String)",
        "twoScopes | at most one TestScope or TestGroup",
        "foreign | Use the attribute skip",
        "badTimeout | as in 250ms",
        "badTag | A tag is one word",
        "badLock | blank lock",
        "contradiction | both parallel and exclusive"
      })
  void aWrongTestFailsWithItsPlaceAndTheMend(String test, String mend) {
    Recording run = Launch.run(WrongTests.class);
    assertThat(run.failure(test))
        .hasMessageContaining("WrongTests." + test)
        .hasMessageContaining(mend);
    assertThat(run.node("fine").outcome()).isEqualTo("PASSED");
  }

  static class JupiterHook {
    @BeforeEach
    void prepare() {}

    @Test
    void one() {}
  }

  @TestSuite
  static class WrongImport {
    @org.junit.jupiter.api.Test
    void one() {}
  }

  static class NeedsArgument {
    NeedsArgument(int size) {}

    @Test
    void one() {}
  }

  static class BadInitializer {
    static final int SIZE = Integer.parseInt("many");

    @Test
    void one() {}
  }

  static class NullHook implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      return null;
    }

    @Test
    void one() {}
  }

  @TestSuite
  static class HasInner {
    class Inner {
      @Test
      void one() {}
    }
  }

  @TestSuite(timeout = "soon")
  static class BadAttribute {
    void testOne() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "JupiterHook | JupiterHook.prepare has @org.junit.jupiter.api.BeforeEach",
        "WrongImport | Import dev.ensuite.Test",
        "NeedsArgument | constructor without parameters",
        "BadInitializer | NumberFormatException",
        "NullHook | beforeSuite of NullHook returned null",
        "HasInner | is an inner class",
        "BadAttribute | timeout 'soon'"
      })
  void aWrongSuiteFailsOnceAndOthersRun(String suite, String mend) {
    Recording run =
        Launch.selecting(
                selectClass(SuitesTest.class.getName() + "$" + suite), selectClass(Overloads.class))
            .run();
    assertThat(run.failure(suite + "/(suite)")).hasMessageContaining(mend);
    assertThat(run.outcomes()).filteredOn(line -> line.endsWith("FAILED")).hasSize(1);
    assertThat(run.outcomes()).contains("Overloads/same PASSED");
  }

  static class AllSkipped {
    Trace.Lasting helper = new Trace.Lasting("helper");

    @Test(skip = "not today")
    void leaf() {}

    @Test(skip = "nor this")
    void group(TestGroup t) {}
  }

  @TestSuite(skip = "whole suite")
  static class SkippedSuite {
    Trace.Lasting helper = new Trace.Lasting("helper");

    void testOne() {}
  }

  @Spec
  void aSuiteWithNothingToRunStartsNoHelper() {
    Recording run = Launch.run(AllSkipped.class, SkippedSuite.class);
    assertThat(run.nodes)
        .extracting(node -> node.path() + ": " + node.reason())
        .containsExactly(
            "AllSkipped/group/(group): nor this",
            "AllSkipped/leaf: not today",
            "SkippedSuite/testOne: whole suite");
    assertThat(Trace.lines()).isEmpty();
  }

  static class Loud {
    static {
      Trace.add("initialized");
    }

    @Test
    void one() {}
  }

  @Spec
  void discoveryRunsNoUserCode() {
    Trace.clear();
    try (LauncherSession session = Launch.openSession()) {
      assertThat(session.getLauncher().discover(Launch.of(Loud.class).request()).containsTests())
          .isTrue();
    }
    assertThat(Trace.lines()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "parallelism | 0 | from 1 to 4096", "parallelism | many | from 1 to 4096",
            "failfast | yes | true or false",
        "timeout | 10 | as in 250ms", "shuffle | maybe | off, on, or a whole number",
            "run | A//b | a level is empty",
        "run | A\\ | lone backslash",
            "paralelism | 2 | ensuite.parallel-suites, ensuite.parallelism"
      })
  void aBadSettingFailsWithTheAcceptedValues(String key, String value, String accepted) {
    Recording run = Launch.of(Overloads.class).with(key, value).run();
    assertThat(run.failure("(suite)"))
        .hasMessageContaining("ensuite." + key)
        .hasMessageContaining(accepted);
  }

  @Spec
  void aSettingOfAnAbsentHelperOnlyWarns() {
    assertThat(Launch.of(Overloads.class).with("kafka.url", "x").run().assertPassed().console())
        .contains("ensuite.kafka.url belongs to no helper");
  }
}
