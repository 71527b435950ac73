package example.benchmarks.engines;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes a kind of work as each engine's users would, with its fastest set-up. */
final class Sources {
  private static final String TALLY = "import example.benchmarks.engines.Tally;\n";
  private static final String JUPITER =
      "import org.junit.jupiter.api.*; import org.junit.jupiter.api.extension.*;\n";
  private static final String ENSUITE_HELPER =
      """
      import dev.ensuite.*;
      class NAME implements BeforeSuite, BeforeTest, AfterTest, AfterSuite {
        public Context beforeSuite(Context c, TestScope t) { Tally.hook(); return c; }
        public Context beforeTest(Context c, TestScope t) { Tally.hook(); return c; }
        public void afterTest(Context c, TestScope t) { Tally.hook(); }
        public void afterSuite(Context c, TestScope t) { Tally.hook(); }
      }\
      """;
  private static final String JUPITER_HELPER =
      JUPITER
          + """
          class NAME implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
            public void beforeAll(ExtensionContext c) { Tally.hook(); }
            public void beforeEach(ExtensionContext c) { Tally.hook(); }
            public void afterEach(ExtensionContext c) { Tally.hook(); }
            public void afterAll(ExtensionContext c) { Tally.hook(); }
          }\
          """;
  // TestNG pays for each configuration method, so one of each kind calls all three helpers.
  private static final String TESTNG_HELPERS =
      """
      import org.testng.annotations.*;
      class Base {
        void all() { Tally.hook(); Tally.hook(); Tally.hook(); }
        @BeforeClass public void beforeClass() { all(); }
        @BeforeMethod public void beforeMethod() { all(); }
        @AfterMethod public void afterMethod() { all(); }
        @AfterClass public void afterClass() { all(); }
      }\
      """;

  private Sources() {}

  /** Returns the source of each class of the package {@code work}, by name. */
  static Map<String, String> of(Work work, Peer peer) {
    Map<String, String> classes = new LinkedHashMap<>();
    if (peer == Peer.TESTNG) {
      classes.put("Base", TESTNG_HELPERS);
    } else if (peer != Peer.FLOOR) {
      for (String name : List.of("A", "B", "C")) {
        classes.put(
            name, (peer == Peer.ENSUITE ? ENSUITE_HELPER : JUPITER_HELPER).replace("NAME", name));
      }
    }
    for (int suite = 0; suite < work.suites(); suite++) {
      StringBuilder source = new StringBuilder(head(work, peer).replace("NAME", "S" + suite));
      for (int test = 0; test < work.tests(); test++) {
        source.append(method(work, peer).replace("NAME", "t" + test)).append('\n');
      }
      classes.put("S" + suite, source + "}");
    }
    classes.replaceAll((name, source) -> "package work;\n" + TALLY + source);
    return classes;
  }

  private static String head(Work work, Peer peer) {
    boolean helpers = work.hasHelpers();
    return switch (peer) {
      case ENSUITE ->
          "import dev.ensuite.*; public class NAME {" + (helpers ? "A a; B b; C c;" : "");
      case FLOOR -> "public class NAME {";
      case TESTNG ->
          "import org.testng.annotations.*; public class NAME"
              + (helpers ? " extends Base {" : " {");
      case JUPITER, BESIDE_JUPITER ->
          JUPITER
              + (helpers
                  ? "@ExtendWith({A.class, B.class, C.class})"
                      + " @TestInstance(TestInstance.Lifecycle.PER_CLASS)"
                  : "")
              + " public class NAME {";
    };
  }

  private static String method(Work work, Peer peer) {
    String body = "Tally.body(" + work.blockMillis() + ")";
    if (work.subtests() == 0) {
      return (peer == Peer.FLOOR ? "" : "@Test ")
          + "public void NAME() throws Exception { "
          + body
          + "; }";
    }
    boolean parallel = work.blockMillis() > 0;
    String range = "java.util.stream.IntStream.range(0, " + work.subtests() + ")";
    return switch (peer) {
      case ENSUITE ->
          "@Test void NAME(TestGroup t) { for (int i = 0; i < "
              + work.subtests()
              + "; i++) t."
              + (parallel ? "parallel" : "run")
              + "(Integer.toString(i), s -> "
              + body
              + "); }";
      case FLOOR -> "public void NAME(int i) throws Exception { " + body + "; }";
      case TESTNG ->
          "@DataProvider(parallel = "
              + parallel
              + ") public java.util.Iterator<Object[]> rows() { return "
              + range
              + ".mapToObj(i -> new Object[] {i}).iterator(); } @Test(dataProvider = \"rows\")"
              + " public void NAME(int i) throws Exception { "
              + body
              + "; }";
      case JUPITER, BESIDE_JUPITER ->
          "@TestFactory java.util.stream.Stream<DynamicTest> NAME() { return "
              + range
              + ".mapToObj(i -> DynamicTest.dynamicTest(Integer.toString(i), () -> "
              + body
              + ")); }";
    };
  }
}
