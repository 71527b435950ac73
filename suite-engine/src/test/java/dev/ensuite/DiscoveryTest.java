package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClasspathRoots;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectUniqueId;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestTag;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.PackageNameFilter;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.TestIdentifier;

/** Selectors and filters, including the requests that IntelliJ and Gradle send. */
class DiscoveryTest {
  @TestSuite(tags = "shop")
  static class Tagged extends SuitesTest.Base {
    @Test(tags = "slow")
    void table(TestGroup t, Context ctx) {
      t.run("one", s -> {});
      t.group("nested", g -> List.of("two", "three").forEach(name -> g.run(name, s -> {})));
    }
  }

  private static final List<String> TABLE =
      List.of(
          "Tagged/table/one PASSED",
          "Tagged/table/nested/two PASSED",
          "Tagged/table/nested/three PASSED");

  @Spec
  void theTreeHasTheShapeThatToolsRead() {
    Recording run = Launch.run(Tagged.class);
    TestIdentifier leaf = run.node("two").id();
    assertThat(leaf.getUniqueId())
        .isEqualTo(
            "[engine:junit5-ensuite]/[class:dev.ensuite.DiscoveryTest$Tagged]/[method:table(dev.ensuite.TestGroup,"
                + " dev.ensuite.Context)]/[dynamic-container:nested]/[dynamic-test:two]");
    assertThat(leaf.getTags()).extracting(TestTag::getName).containsExactly("shop", "slow");
    assertThat(((MethodSource) leaf.getSource().orElseThrow()).getMethodName()).isEqualTo("table");
    assertThat(((MethodSource) run.node("inherited").id().getSource().orElseThrow()).getClassName())
        .isEqualTo(Tagged.class.getName());
  }

  @Spec
  void aMethodIsSelectedWithOrWithoutItsParameterTypes() {
    String suite = Tagged.class.getName();
    assertThat(
            Launch.selecting(
                    selectMethod(suite + "#table(dev.ensuite.TestGroup,dev.ensuite.Context)"))
                .run()
                .outcomes())
        .isEqualTo(TABLE);
    assertThat(Launch.selecting(selectMethod(suite + "#table")).run().outcomes()).isEqualTo(TABLE);
    assertThat(Launch.selecting(selectMethod(suite + "#tabel")).run().failure("(suite)"))
        .hasMessageContaining("[inherited, overridden, table]");
  }

  @Spec
  void tagsOfSuiteAndTestBothFilter() {
    assertThat(
            Launch.of(Tagged.class).filtered(TagFilter.includeTags("shop & slow")).run().outcomes())
        .isEqualTo(TABLE);
    assertThat(Launch.of(Tagged.class).filtered(TagFilter.excludeTags("shop")).run().outcomes())
        .isEmpty();
  }

  /** IntelliJ's run of one method, and Gradle's --tests, are a class selector and a filter. */
  @Spec
  void aPostDiscoveryFilterDecidesWhatRuns() {
    PostDiscoveryFilter oneMethod =
        node ->
            FilterResult.includedIf(
                node.getSource().orElse(null) instanceof MethodSource method
                    && method.getMethodName().equals("table"));
    assertThat(Launch.of(Tagged.class, String.class).filtered(oneMethod).run().outcomes())
        .isEqualTo(TABLE);
  }

  /** IntelliJ's "rerun failed tests" starts a new session with the ids of the leaves. */
  @Spec
  void failedLeavesRerunByIdWithNoOtherFailure() {
    Recording first = Launch.run(SubtestsTest.Groups.class, TeardownTest.SetUpFails.class);
    List<Recording.Node> failed =
        first.nodes.stream().filter(node -> node.outcome().equals("FAILED")).toList();
    Recording again =
        Launch.selecting(
                failed.stream()
                    .map(node -> selectUniqueId(node.id().getUniqueId()))
                    .toArray(DiscoverySelector[]::new))
            .run();
    assertThat(again.outcomes())
        .filteredOn(line -> line.endsWith("FAILED"))
        .hasSize(6)
        .containsExactlyElementsOf(failed.stream().map(node -> node.path() + " FAILED").toList());
    assertThat(again.outcomes()).doesNotContain("Groups/testReturns/passes PASSED");
    assertThat(Launch.selecting(selectUniqueId("[engine:junit5-ensuite]")).run().outcomes())
        .isEmpty();
  }

  /** Gradle discovers first, and executes the plan that it got. */
  @Spec
  void aDiscoveredPlanRuns() {
    Recording run =
        Recording.of(
            listener -> {
              try (LauncherSession session = Launch.openSession()) {
                session
                    .getLauncher()
                    .execute(
                        session.getLauncher().discover(Launch.of(Tagged.class).request()),
                        listener);
              }
            });
    assertThat(run.outcomes()).containsAll(TABLE);
  }

  /** Remembers which classes it was made to load. */
  private static final class Loader extends URLClassLoader {
    final Set<String> loaded = ConcurrentHashMap.newKeySet();

    Loader(Path... roots) throws IOException {
      super(
          new URL[] {roots[0].toUri().toURL(), roots[1].toUri().toURL()},
          DiscoveryTest.class.getClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      loaded.add(name);
      return super.findClass(name);
    }

    List<String> run(Launch launch) {
      ClassLoader outer = Thread.currentThread().getContextClassLoader();
      Thread.currentThread().setContextClassLoader(this);
      try {
        return launch.run().outcomes();
      } finally {
        Thread.currentThread().setContextClassLoader(outer);
      }
    }
  }

  private static Path compile(Path root, Path needs, String... sources) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                root.toString(),
                "-cp",
                System.getProperty("java.class.path") + File.pathSeparator + needs));
    for (String source : sources) {
      String name = source.replaceAll("(?s).*?(?:class|interface) (\\w+).*", "$1");
      arguments.add(
          Files.writeString(
                  Files.createDirectories(root.resolve("src")).resolve(name + ".java"), source)
              .toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    return root;
  }

  @Spec
  void aSuiteThatIsAloneInItsPackageIsFoundByItsSupertypeOrAnnotation(@TempDir Path dir)
      throws IOException {
    Path library =
        compile(
            dir.resolve("lib"),
            dir,
            "package lib; public interface Face { @dev.ensuite.Test default void face() {} }",
            "package lib; public abstract class Base implements Face {}",
            "package lib; @dev.ensuite.TestSuite"
                + " @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)"
                + " public @interface Slow {}");
    Path app =
        compile(
            dir.resolve("app"),
            library,
            "package a; class Sub extends lib.Base { static final long BIG = 1L << 40; }",
            "package b; @Deprecated(since = \"1\") @lib.Slow class Marked { double d = 0.5; void"
                + " testIt() {} }");
    Path jar = dir.resolve("app.jar");
    java.util.spi.ToolProvider.findFirst("jar")
        .orElseThrow()
        .run(System.out, System.err, "cf", jar.toString(), "-C", app.toString(), ".");
    for (Path root : List.of(app, jar)) {
      try (Loader loader = new Loader(library, root)) {
        assertThat(loader.run(Launch.selecting(selectPackage("a"))))
            .containsExactly("Sub/face PASSED");
        assertThat(loader.run(Launch.selecting(selectPackage("b"))))
            .containsExactly("Marked/testIt PASSED");
      }
    }
  }

  @Spec
  void aScanOfAPackageWithNoSuiteLoadsNoScanner(@TempDir Path dir) throws Exception {
    Jvm jvm = Jvm.start(dir, "-verbose:class", Ensuite.class.getName(), "org.opentest4j");
    assertThat(jvm.exitCode()).isEqualTo(2);
    assertThat(jvm.output()).contains("ScanScope").doesNotContain("io.github.classgraph");
  }

  @Spec
  void scansFindEveryKindOfSuiteAndLoadNothingElse(@TempDir Path dir) throws IOException {
    Path library =
        compile(
            dir.resolve("a library"),
            dir,
            "package lib; public abstract class Contract { @dev.ensuite.Test public void kept() {}"
                + " }",
            "package lib; public interface Face { @dev.ensuite.Test default void face() {} }",
            "package lib; class InLibrary extends Contract {}");
    Path app =
        compile(
            dir.resolve("app"),
            library,
            "package app; @dev.ensuite.TestSuite class Named { void testIt() {} static class Nested"
                + " extends Named {} }",
            "package app; class Inherits extends lib.Contract {}",
            "package app.deep; class Implements implements lib.Face {}",
            "package app; class NoSuite { void testNot() {} }",
            "package apple; class Beside { @dev.ensuite.Test void near() {} }");
    List<String> inApp =
        List.of(
            "Inherits/kept PASSED",
            "Named/testIt PASSED",
            "Nested/testIt PASSED",
            "Implements/face PASSED");
    try (Loader loader = new Loader(library, app)) {
      assertThat(loader.run(Launch.selecting(selectPackage("app")))).isEqualTo(inApp);
      Launch root = Launch.selecting(selectClasspathRoots(Set.of(app)).get(0));
      assertThat(loader.run(root)).containsAll(inApp).contains("Beside/near PASSED").hasSize(5);
      root.filtered(
          ClassNameFilter.excludeClassNamePatterns(".*Named.*"),
          PackageNameFilter.excludePackageNames("app.deep"));
      assertThat(loader.run(root)).containsExactly("Inherits/kept PASSED", "Beside/near PASSED");
      assertThat(loader.loaded)
          .contains("app.Named")
          .doesNotContain("app.NoSuite", "lib.InLibrary");
    }
  }

  @org.junit.jupiter.api.Test
  void aSuiteWithAnotherLoadersAnnotationsIsRefused() throws Exception {
    URL[] path =
        Stream.of(Tagged.class, Test.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader other = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
      assertThat(
              Launch.run(other.loadClass(Elsewhere.class.getName())).failure("Elsewhere/(suite)"))
          .hasMessageContaining("another class loader");
    }
  }

  static class Elsewhere {
    @Test
    void wouldPass() {}
  }
}
