package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What was released stays. Additions pass, and {@code -Dapi.record} adds them to the listing. */
class ApiIT {
  private static final Path LISTING = Path.of("../../.config/api.txt");

  @Test
  void nothingListedIsRemovedOrChanged() throws Exception {
    SortedSet<String> now = Api.lines();
    List<String> listed = Files.readAllLines(LISTING);
    assertThat(listed.stream().filter(line -> !now.contains(line)))
        .as("removed from the API, or changed")
        .isEmpty();
    if (Boolean.getBoolean("api.record")) {
      Files.write(LISTING, now);
    } else {
      assertThat(listed).isNotEmpty();
    }
  }

  @Test
  void noHelperButTheBridgeUsesAnotherArtifactsInternals() throws Exception {
    Pattern internal =
        Pattern.compile("import (?:static )?dev\\.ensuite(?:\\.helpers\\.(\\w+))?\\.internal\\b");
    try (Stream<Path> files = Files.walk(Path.of("../../suite-helpers"))) {
      List<Path> sources =
          files
              .filter(
                  file ->
                      file.toString().matches(".*/src/main/.*\\.java")
                          && !file.toString().contains("/jupiter/"))
              .toList();
      assertThat(sources)
          .isNotEmpty()
          .allSatisfy(
              source ->
                  assertThat(
                          internal
                              .matcher(Files.readString(source))
                              .results()
                              .map(found -> found.group(1))
                              .filter(artifact -> !"json".equals(artifact)))
                      .as(source.toString())
                      .allMatch(
                          artifact ->
                              source.toString().contains("/suite-helpers/" + artifact + "/")));
    }
  }

  @Test
  void noSignatureShowsAnInternalOrAHiddenLibrarysType() throws Exception {
    assertThat(Api.lines()).noneMatch(line -> line.matches(".*(\\.internal\\.|jackson).*"));
  }

  @Test
  void eachJarHasSourcesJavadocAModuleNameAndAPlaceInTheBom() throws Exception {
    String bom = Files.readString(Path.of("../../suite-helpers/bom/pom.xml"));
    String version = System.getProperty("ensuite.version");
    assertThat(bom).contains("<version>" + version + "</version>");
    assertThat(Api.lines())
        .filteredOn(line -> line.startsWith("module dev.ensuite"))
        .hasSameSizeAs(Api.jars());
    assertThat(Api.jars())
        .hasSize(bom.split("<dependency>").length - 1)
        .allSatisfy(
            jar -> {
              String artifact = jar.getFileName().toString().replace("-" + version + ".jar", "");
              assertThat(bom).contains(">" + artifact + "<");
              assertThat(jar.resolveSibling(artifact + "-" + version + "-sources.jar"))
                  .isNotEmptyFile();
              assertThat(jar.resolveSibling(artifact + "-" + version + "-javadoc.jar"))
                  .isNotEmptyFile();
            });
  }
}
