package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Edits a project at random, and holds each watched run to what a cold one would give. A test
 * passes if it expects the sum of a constant in main code, one in a resource and one in a
 * migration.
 */
final class Edits {
  private enum Edit {
    TEST,
    ADD_TEST,
    RENAME_TEST,
    DELETE_TEST,
    MAIN,
    RENAME_MAIN,
    RESOURCE,
    MIGRATION,
    HALF_A_CLASS,
    CLEAN_BUILD
  }

  private final Sources sources;
  private final boolean spring;
  private final Random random;
  private final Map<String, Integer> expected = new TreeMap<>();
  private int names;
  private int edition;
  private String service = "Service";
  private int inMain;
  private int inResource;
  private int inMigration;

  Edits(Sources sources, boolean spring, long seed) throws Exception {
    this.sources = sources;
    this.spring = spring;
    this.random = new Random(seed);
    for (int i = 0; i < 3; i++) {
      expected.put("T" + names++ + "Test", i % 2);
    }
    write();
  }

  private int sum() {
    return inMain + inResource + inMigration;
  }

  private void write() throws Exception {
    sources.main.clear();
    sources.test.clear();
    sources.main.put("number.txt", Integer.toString(inResource));
    sources.main.put(
        "db/migration/V1__n.sql", "CREATE TABLE n AS SELECT " + inMigration + " AS n;");
    sources.main.put(
        service,
        """
        %s public class %s {
          private final int read = new Scanner(getClass().getResourceAsStream("/number.txt")).nextInt();
          public int sum(javax.sql.DataSource source) throws Exception {
            try (var db = source.getConnection();
                var rows = db.createStatement().executeQuery("UPDATE n SET n = n + 1 RETURNING n - 1")) {
              rows.next();
              return %d + read + rows.getInt(1);
            }
          }
        }
        """
            .formatted(spring ? "@org.springframework.stereotype.Component" : "", service, inMain));
    sources.main.put(
        "App",
        (spring ? "@org.springframework.boot.autoconfigure.SpringBootApplication" : "")
            + " public class App {}");
    expected.forEach((name, value) -> sources.test.put(name, test(name, value)));
    sources.test.put("ZTest", "class ZTest { @Test void edition" + ++edition + "() {} }");
    sources.build();
  }

  private String test(String name, int value) {
    String form =
        spring
            ? """
            @org.springframework.boot.test.context.SpringBootTest @dev.ensuite.helpers.spring.Sandbox
            @org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc
            class %s {
              dev.ensuite.helpers.postgres.Postgres db;
              @org.springframework.beans.factory.annotation.Autowired %s service;
              @Test
            """
            : """
            @org.junit.jupiter.api.extension.ExtendWith(dev.ensuite.jupiter.EnsuiteExtension.class)
            class %s {
              dev.ensuite.helpers.postgres.Postgres db =
                  new dev.ensuite.helpers.postgres.Postgres().migrate("db/migration");
              %s service = new %<s();
              @Test
            """;
    boolean isSuite = name.charAt(name.length() - 5) % 2 == 0;
    return (isSuite
                ? form.replace("@Test", "@dev.ensuite.Test").replaceFirst(".*ExtendWith.*", "")
                : form)
            .formatted(name, service)
        + "void adds(dev.ensuite.TestScope t) throws Exception { assertEquals("
        + value
        + ", service.sum(db.dataSource(t))); } }";
  }

  /** Makes each kind of edit so many times. */
  void run(Watching watch, int times) throws Exception {
    List<Edit> edits = new ArrayList<>();
    Collections.nCopies(times, List.of(Edit.values())).forEach(edits::addAll);
    Collections.shuffle(edits, random);
    check(watch, "the first run");
    for (Edit edit : edits) {
      apply(edit, watch);
      write();
      String output = check(watch, edit.name());
      assertThat(output).as(edit.name()).doesNotContain("starting afresh", "servers are stopped");
      if (spring && edit.name().endsWith("TEST")) {
        assertThat(output).as(edit.name()).doesNotContain("starts again");
      }
    }
  }

  private void apply(Edit edit, Watching watch) throws Exception {
    String any = List.copyOf(expected.keySet()).get(random.nextInt(expected.size()));
    switch (edit) {
      case TEST -> expected.put(any, expected.get(any) == sum() ? sum() + 1 : sum());
      case ADD_TEST -> expected.put("T" + names++ + "Test", sum() + random.nextInt(2));
      case RENAME_TEST -> expected.put("T" + names++ + "Test", expected.remove(any));
      case DELETE_TEST -> expected.remove(any);
      case MAIN -> inMain ^= 1;
      case RENAME_MAIN -> service = "Service" + names++;
      case RESOURCE -> inResource ^= 1;
      case MIGRATION -> inMigration ^= 1;
      case HALF_A_CLASS -> {
        Path file = sources.classes().resolve("sample/" + service + ".class");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
        watch.until("waiting for the build, as sample/" + service + ".class cannot be read");
        inMain ^= 1;
      }
      case CLEAN_BUILD -> {
        Sources.delete(sources.classes());
        watch.until("waiting for the build, as .* has no class");
      }
    }
    if (edit.ordinal() >= Edit.MAIN.ordinal()) {
      expected.put(any, sum()); // so that one test passes only on the new code
    }
  }

  private String check(Watching watch, String after) throws Exception {
    String output = watch.until("edition" + edition + "\\b") + watch.nextRun();
    long passing = expected.values().stream().filter(value -> value == sum()).count();
    assertThat(output.lines().reduce((line, next) -> next).orElseThrow())
        .as("after %s:%n%s", after, output)
        .startsWith(
            (passing + 1) + " passed, " + (expected.size() - passing) + " failed, 0 skipped");
    return output;
  }
}
