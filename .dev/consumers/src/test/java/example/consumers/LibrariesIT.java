package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An application keeps its own version of each library, and the helpers work beside it. */
@Tag("matrix")
class LibrariesIT {
  private static final String OLD =
      "okhttp=3.14.9 commons-io=2.6 snakeyaml=1.26 guava=20.0 kotlin-stdlib=1.6.21 slf4j-api=1.7.25"
          + " reactor-netty-http=1.1.22";

  @TempDir Path dir;

  @Test
  void oldVersions() throws Exception {
    assertKept(OLD + " jackson-databind=2.12.7.1", "*", 5);
  }

  @Test
  void aJacksonFromBeforeRecords() throws Exception {
    assertKept(OLD + " jackson-databind=2.9.10", "*", 5);
  }

  @Test
  void newVersions() throws Exception {
    assertKept(
        "okhttp=5.5.1 commons-io=2.22.0 jackson-databind=2.22.4 snakeyaml=2.7 guava=33.8.0-jre"
            + " kotlin-stdlib=2.1.21 slf4j-api=2.0.17 reactor-netty-http=1.4.0",
        "*",
        5);
  }

  private void assertKept(String versions, String tests, int count) throws Exception {
    String okHttp = versions.startsWith("okhttp=5") ? "okhttp-jvm" : "okhttp";
    String properties =
        "test=BesideTest#"
            + tests
            + " surefire.failIfNoSpecifiedTests=false okhttp.artifact="
            + okHttp
            + " "
            + versions;

    Build build =
        Project.copy("libraries", dir)
            .maven(("test " + properties).replace(" ", " -D").split(" "))
            .assertGreen();

    assertThat(build.cases()).hasSize(2 * count).allMatch(test -> test.status().equals("passed"));
    for (String order : List.of("first", "last")) {
      for (String library : versions.replace("okhttp", okHttp).split(" ")) {
        assertThat(Build.jars(dir.resolve(order))).contains(library.replace('=', '-') + ".jar");
      }
    }
  }
}
