package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;

/** Tests that build on each other. */
class StepsTest {
  @TestMethodOrder(MethodOrderer.OrderAnnotation.class)
  static class Story extends AdoptionTest.Theirs {
    @Test
    @Order(1)
    void first() {
      assertThat(small.add("a")).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    @Order(2)
    void then(int id) {
      assertThat(small.add("b")).isEqualTo(id);
    }

    @Nested
    class Sequel {
      @Test
      void last() {
        assertThat(small.items()).containsExactly("a", "b", "b");
      }
    }
  }

  static class StoryAgain extends Story {}

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anOrderedClassRunsAsStepsAndIsUndoneAtItsEnd(int parallelism) throws Exception {
    Launch.of(
            parallelism, AdoptionTest.ALL, Story.class, StoryAgain.class, AdoptionTest.Plain.class)
        .assertPasses(13);
  }

  @Sandbox
  static class Forgets extends Story {}

  @Test
  void withoutStepsTheFailureNamesThem() throws Exception {
    assertThat(Launch.of(1, AdoptionTest.ALL, Forgets.class).failures())
        .filteredOn(failure -> failure.contains("steps = true"))
        .hasSizeGreaterThanOrEqualTo(2);
  }

  @Sandbox(steps = true)
  static class Unordered extends AdoptionTest.Theirs {
    static final AtomicInteger DONE = new AtomicInteger();
    static final Semaphore ALONE = new Semaphore(1);

    @RepeatedTest(12)
    void test() {
      assertThat(ALONE.tryAcquire()).isTrue();
      assertThat(small.add("x")).isEqualTo(DONE.incrementAndGet());
      ALONE.release();
    }
  }

  @Test
  void stepsTakeTurnsInParallelModeToo() throws Exception {
    Launch.of(4, Unordered.class).assertPasses(12);
  }

  @SpringBootTest(
      classes = Bare.class,
      properties = {Bare.NO_FLYWAY, "spring.liquibase.enabled=false"})
  @Sandbox(steps = true)
  @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
  static class Restarts {
    static final Set<JdbcTemplate> SEEN = new HashSet<>();
    Postgres db;
    @Autowired JdbcTemplate jdbc;

    @RepeatedTest(3)
    void test() {
      assertThat(SEEN.add(jdbc)).as("a new context").isTrue();
      jdbc.execute("CREATE TABLE IF NOT EXISTS visit (id int); INSERT INTO visit VALUES (1)");
      assertThat(jdbc.queryForList("SELECT id FROM visit")).hasSameSizeAs(SEEN);
    }
  }

  @Test
  void aDirtiedContextIsReplacedAndTheRowsStay() throws Exception {
    Launch.of(1, Restarts.class).assertPasses(3);
  }

  @SpringBootTest(classes = Small.class)
  @Sandbox(steps = true)
  @dev.ensuite.TestSuite(parallel = true)
  static class Suite {
    final AtomicInteger done = new AtomicInteger();
    Postgres db;
    @Autowired Small small;

    void testOne(TestScope t) {
      assertThat(small.add("x")).isEqualTo(done.incrementAndGet());
    }

    void testAnother(TestScope t) {
      testOne(t);
    }
  }

  @Test
  void soDoTheTestsOfASuite() throws Exception {
    Launch.of(4, Suite.class).assertPasses(2);
  }
}
