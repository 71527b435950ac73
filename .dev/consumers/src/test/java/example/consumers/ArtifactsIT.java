package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArtifactsIT {
  @Test
  void eachArtifactWorksAsTheOnlyDependency(@TempDir Path dir) throws Exception {
    Build build = Project.copy("alone", dir).maven("test").assertGreen();

    assertThat(build.cases())
        .hasSameSizeAs(Api.jars())
        .allMatch(test -> test.status().equals("passed"));
    assertThat(build.cases())
        .filteredOn(test -> test.suite().matches("(Http|OpenApi)Test"))
        .hasSize(2)
        .allMatch(test -> test.output().isEmpty());
    assertThat(Build.jars(dir.resolve("engine"))).contains("slf4j-api-1.7.36.jar");
    assertThat(build.log().split("Building services", -1)[0])
        .contains("Running alone.EngineTest")
        .doesNotContain("SLF4J");
    assertThat(Build.jars(dir.resolve("kafka")))
        .filteredOn(jar -> jar.matches(".*(kafka|scala|slf4j|log4j).*"))
        .containsExactlyInAnyOrder(
            "suite-helpers-kafka-" + System.getProperty("ensuite.version") + ".jar",
            "kafka-clients-3.0.0.jar",
            "slf4j-api-1.7.30.jar");
    for (String artifact : List.of("redis", "mail", "s3")) {
      assertThat(Build.jars(dir.resolve(artifact)))
          .hasSize(Build.jars(dir.resolve("services")).size() + 1);
    }
    for (String artifact : List.of("http", "kit", "openapi")) {
      assertThat(Build.jars(dir.resolve(artifact)))
          .noneMatch(jar -> jar.matches(".*(jackson|slf4j).*"));
    }
    assertThat(Build.jars(dir.resolve("http")))
        .hasSizeLessThanOrEqualTo(Build.jars(dir.resolve("engine")).size() + 4);
    assertThat(Build.jars(dir.resolve("openapi")))
        .hasSizeLessThanOrEqualTo(Build.jars(dir.resolve("engine")).size() + 4);
  }

  @Test
  void aJarHoldsNothingUnderAnotherLibrarysName() throws Exception {
    for (Path path : Api.jars()) {
      try (JarFile jar = new JarFile(path.toFile())) {
        List<String> files =
            jar.stream().map(JarEntry::getName).filter(name -> !name.endsWith("/")).toList();
        assertThat(files)
            .allMatch(
                name ->
                    name.matches(
                        "dev/ensuite/.*|META-INF/(?!services/).*|META-INF/services/(dev.ensuite|org.junit|org.testcontainers|org.hibernate|io.smallrye|io.quarkus|io.micronaut).*"));
        if (files.stream().anyMatch(name -> name.contains("/internal/yaml/"))) {
          assertThat(files)
              .contains("META-INF/licenses/NOTICE.txt", "META-INF/licenses/Apache-2.0.txt");
        }
      }
    }
  }

  @Test
  void aBridgedClassesOwnFailureIsRedWithRerunsToo(@TempDir Path dir) throws Exception {
    Build build =
        Project.copy("alone", dir)
            .maven(
                "test",
                "-pl",
                "jupiter",
                "-Dtest=SoftFailureCheck",
                "-Dsurefire.rerunFailingTestsCount=1");

    assertThat(build.assertRed().log()).contains("soft, at the end");
  }
}
