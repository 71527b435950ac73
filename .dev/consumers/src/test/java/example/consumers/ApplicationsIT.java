package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Spring application on MySQL and Kafka, and PostgreSQL with an old driver on a new Java. */
@Tag("matrix")
class ApplicationsIT {
  @TempDir Path dir;

  private Build run(String boot, String... options) throws Exception {
    Project project = Project.copy("servers", dir);
    Path pom = dir.resolve("pom.xml");
    Files.writeString(pom, Files.readString(pom).replace("BOOT", boot));
    return project
        .maven(Stream.concat(Stream.of("test"), Stream.of(options)).toArray(String[]::new))
        .assertGreen();
  }

  @Test
  void onMariaDbAndJava25() throws Exception {
    Optional<Path> home = VersionsIT.java25Home();
    Assumptions.assumeTrue(home.isPresent(), "Java 25 is not installed; set JAVA_25_HOME");
    Build build = run("3.5.16", "-Djvm=" + home.get().resolve("bin/java"), "-Dserver=MariaDB");
    assertThat(build.cases())
        .hasSizeGreaterThan(12)
        .allMatch(test -> test.status().equals("passed"));
  }

  @Test
  void onMySql() throws Exception {
    String home = System.getenv("MYSQL_HOME");
    Assumptions.assumeTrue(home != null, "MYSQL_HOME names no MySQL");
    Build build =
        run(
            "4.2.0",
            "-Pboot-4",
            "-Densuite.mariadb.home=" + home,
            "-Dserver=8.4",
            "-Dtest=ShopTest");
    assertThat(build.cases())
        .hasSizeGreaterThan(10)
        .allMatch(test -> test.status().equals("passed"));
  }
}
