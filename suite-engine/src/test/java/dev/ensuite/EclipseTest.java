package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/** Eclipse's own runner, without the IDE. It writes what it would tell the IDE to its output. */
class EclipseTest {
  static class Prices {
    @Test
    void plain() {}

    @Test
    void table(TestGroup t) {
      t.run("right", s -> {});
      t.group(
          "nested",
          g -> g.run("wrong", s -> s.check(() -> assertThat("19 EUR").isEqualTo("20 EUR"))));
    }
  }

  private record Node(
      String id, boolean isSuite, int children, boolean dynamic, String parent, String name) {}

  private static final String SUITE = Prices.class.getName();

  @TempDir Path dir;

  @Spec
  void aClassLaunch() throws Exception {
    assertThat(launch("-classNames", SUITE))
        .containsExactly("Prices/plain", "Prices/table/right", "Prices/table/nested/wrong");
  }

  @Spec
  void aMethodLaunch() throws Exception {
    assertThat(launch("-test", SUITE + ":table(dev.ensuite.TestGroup)"))
        .containsExactly("Prices/table/right", "Prices/table/nested/wrong");
  }

  @Spec
  void aUniqueIdLaunch() throws Exception {
    String id = Launch.run(Prices.class).node("wrong").id().getUniqueId();
    assertThat(launch("-test", SUITE + ":table(dev.ensuite.TestGroup)", "-uniqueId", id))
        .containsExactly("Prices/table/nested/wrong");
  }

  /** Checks the diff and that every node has a place in the tree, and returns the leaves' paths. */
  private List<String> launch(String... selection) throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "org.eclipse.jdt.internal.junit.runner.RemoteTestRunner",
                "-version",
                "3",
                "-port",
                "1",
                "-junitconsole",
                "-testLoaderClass",
                "org.eclipse.jdt.internal.junit5.runner.JUnit5TestLoader"));
    arguments.addAll(List.of(selection));
    Jvm jvm = Jvm.start(dir, arguments.toArray(String[]::new));
    try {
      jvm.awaitOutput("%RUNTIME");
    } finally {
      jvm.process().destroyForcibly(); // the runner waits for the IDE to end it
    }
    assertThat(jvm.output())
        .containsPattern("%EXPECTS *\n\"?20 EUR\"?\n%EXPECTE")
        .containsPattern("%ACTUALS *\n\"?19 EUR\"?\n%ACTUALE");
    Map<String, Node> nodes = new HashMap<>();
    List<String> leaves = new ArrayList<>();
    for (String line : jvm.output().lines().filter(text -> text.startsWith("%TSTTREE")).toList()) {
      String[] fields = line.substring("%TSTTREE".length()).split("(?<!\\\\),");
      Node parent = nodes.get(fields[5]);
      Node node =
          new Node(
              fields[0],
              Boolean.parseBoolean(fields[2]),
              Integer.parseInt(fields[3]),
              Boolean.parseBoolean(fields[4]),
              fields[5],
              parent == null ? fields[6] : parent.name + "/" + fields[6]);
      nodes.put(node.id, node);
      // Eclipse attaches a dynamic node only to a container that was announced empty.
      assertThat(!node.dynamic || (parent != null && parent.isSuite && parent.children == 0))
          .as(line)
          .isTrue();
      if (!node.isSuite) {
        leaves.add(node.name);
      }
    }
    return leaves;
  }
}
