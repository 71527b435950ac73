package dev.ensuite.helpers.spring.notes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.Sandboxes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.jdbc.JdbcTest;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.Commit;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.annotation.Transactional;

/** What existing Spring tests do keeps working, serial or parallel. */
class HabitsTest {
  static class Annotations extends Web {
    @RepeatedTest(2)
    @Sql(statements = "INSERT INTO note VALUES (1000, 'script')")
    void sql() {
      assertAdded("script");
    }

    @RepeatedTest(2)
    @Transactional
    void rolledBack(TestScope t) {
      notes.add("pending");

      assertAdded("pending");
      assertThat(new JdbcTemplate(db.dataSource(t)).queryForList("SELECT * FROM note")).hasSize(2);
    }

    @RepeatedTest(2)
    @Transactional
    @Commit
    void committed() {
      notes.add("kept");
      TestTransaction.end();

      assertAdded("kept");
      assertThat(notes.commits()).endsWith("kept");
    }

    @TestFactory
    Stream<DynamicTest> dynamic() {
      notes.add("factory");
      return Stream.of("a", "b")
          .map(name -> DynamicTest.dynamicTest(name, () -> assertAdded("factory")));
    }

    @RepeatedTest(2)
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void onJupitersOwnThread() {
      notes.add("timed");
      assertAdded("timed");
    }
  }

  @Sql(
      statements = "INSERT INTO note VALUES (5, 'class script')",
      executionPhase = Sql.ExecutionPhase.BEFORE_TEST_CLASS)
  static class SetUps extends Web {
    @BeforeAll
    static void forAll(@Autowired Notes notes) {
      notes.add("class");
    }

    @BeforeEach
    void forEach() {
      notes.add("each");
    }

    @AfterAll
    static void afterAll(@Autowired Notes notes) {
      assertThat(notes.texts()).contains("class").doesNotContain("each");
    }

    @RepeatedTest(2)
    void outer() {
      assertAdded("class script", "class", "each");
    }
  }

  static class Nesting extends Web {
    @LocalServerPort int port;

    @BeforeAll
    static void forAll(@Autowired Notes notes) {
      notes.add("outer");
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class Inner {
      @BeforeAll
      void forInner() {
        notes.add("inner");
      }

      @RepeatedTest(2)
      void test(TestScope t) throws Exception {
        send("POST", Sandboxes.url(t) + "/plain?text=own");
        assertAdded("outer", "inner", "own");
      }
    }

    @Nested
    class Sibling {
      @RepeatedTest(2)
      void test() throws Exception {
        send("POST", "http://localhost:" + port + "/plain?text=own");
        assertAdded("outer", "own");
      }
    }
  }

  static class Constructed extends Web {
    private final String url;

    Constructed(@Autowired Notes notes, @LocalServerPort int port) {
      this.url = "http://localhost:" + port + "/plain";
    }

    @RepeatedTest(3)
    void test() throws Exception {
      send("POST", url + "?text=own");
      assertAdded("own");
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class OneInstance extends Web {
    @LocalServerPort int port;

    @BeforeAll
    void forAll() throws Exception {
      notes.add("class");
    }

    @RepeatedTest(3)
    void test(TestScope t) throws Exception {
      send("POST", Sandboxes.url(t) + "/plain?text=own");
      assertAdded("class", "own");
    }
  }

  /** The mock web mode, with another profile and a mock: a second context. */
  @SpringBootTest
  @ActiveProfiles("other")
  static class Mocked extends Web {
    @MockitoBean Prices client;
    @Autowired NotesApi api;
    @Autowired Environment environment;

    @RepeatedTest(6)
    void test(TestScope t) throws Exception {
      when(client.ask()).thenReturn(List.of(t.name()));
      notes.add(t.name());
      Thread.sleep(30);

      assertThat(api.prices()).isEqualTo(t.name());
      verify(client).ask();
      assertAdded(t.name());
      assertThat(environment.getActiveProfiles()).containsExactly("other");
    }
  }

  @DataJpaTest
  @Sandbox
  static class JpaSlice {
    Postgres db;
    @Autowired NoteRepository repository;

    @RepeatedTest(3)
    @Commit
    void test() {
      repository.save(new Note("own"));
      assertThat(repository.findAll())
          .map(note -> note.text)
          .containsExactlyInAnyOrder("migrated", "own");
    }
  }

  @JdbcTest
  @Sandbox
  static class JdbcSlice {
    Postgres db;
    @Autowired JdbcTemplate jdbc;

    @RepeatedTest(3)
    @Commit
    void winsOverH2() {
      assertThat(jdbc.update("DELETE FROM note")).isOne();
      assertThat(jdbc.queryForObject("SELECT version()", String.class)).startsWith("PostgreSQL");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void allPassInOneRun(int parallelism) throws Exception {
    Notes.STARTS.set(0);

    Launch run =
        Launch.of(
            parallelism,
            Map.of("ensuite.sandbox.lanes", "2"),
            Annotations.class,
            Mocked.class,
            SetUps.class,
            JpaSlice.class,
            Nesting.class,
            JdbcSlice.class,
            Constructed.class,
            OneInstance.class);

    assertThat(run.assertPasses(34).output()).doesNotContain("Ensuite warning");
    assertThat(Notes.STARTS).hasValueBetween(2, parallelism == 1 ? 2 : 4);
  }

  /** Jupiter's pool makes a worker in this way when a test waits for a lock. */
  static class MakesAThread extends JdbcSlice {
    static FutureTask<Launch> next;
    static Thread worker;

    @Test
    void inItsTransaction() {
      next = new FutureTask<>(() -> Launch.of(1, JdbcSlice.class));
      worker = new Thread(next);
    }
  }

  @Test
  void aThreadMadeInOneTestsTransactionRunsOtherTests() throws Exception {
    Launch.of(1, MakesAThread.class).assertPasses(4);

    MakesAThread.worker.start();

    MakesAThread.next.get().assertPasses(3);
  }

  @TestMethodOrder(MethodOrderer.MethodName.class)
  static class Dirtied extends Web {
    @BeforeAll
    static void forAll(@Autowired Notes notes) {
      notes.add("class");
    }

    @Test
    @DirtiesContext
    void first() {
      notes.add("own");
      assertAdded("class", "own");
    }

    @Test
    void second() {
      assertThat(notes.texts()).contains("class").doesNotContain("own");
    }
  }

  @DirtiesContext
  static class DirtiedAfter extends Web {
    @RepeatedTest(2)
    void test() {
      notes.add("own");
      assertAdded("own");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void aDirtiedContextIsReplacedUnderNoOtherTest(int parallelism) throws Exception {
    Notes.STARTS.set(0);

    Launch.of(
            parallelism,
            Map.of("ensuite.sandbox.lanes", "1"),
            Dirtied.class,
            DirtiedAfter.class,
            Constructed.class)
        .assertPasses(7);

    assertThat(Notes.STARTS).hasValueBetween(2, 3);
  }
}
