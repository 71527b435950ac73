package dev.ensuite.jupiter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.AfterSuite;
import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Shared;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes whose constructors cannot be called before their tests. */
class ConstructorsTest {
  static final List<String> TRACE = new CopyOnWriteArrayList<>();

  record Named(String name) implements BeforeSuite, AfterSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      TRACE.add("start " + name);
      assertThat(name).isNotEqualTo("broken");
      return ctx;
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) {
      TRACE.add("stop " + name);
    }
  }

  @ExtendWith(EnsuiteExtension.class)
  @ParameterizedClass
  @ValueSource(strings = {"tea", "milk"})
  static class Twice {
    @Shared static Named everyones = new Named("shared");
    final Named own;
    final Postgres db = new Postgres();

    Twice(String name) {
      own = new Named(name.strip());
    }

    @BeforeAll
    static void first() {
      TRACE.add("before all");
    }

    @Test
    void one(TestScope t) throws Exception {
      assertThat(t.method().orElseThrow().getName()).isIn("one", "two", "three");
      db.dataSource(t).getConnection().createStatement().execute("CREATE TABLE once (id int)");
      TRACE.add(own.name());
    }

    @Test
    void two(TestScope t) throws Exception {
      assertThat(t.suite()).containsSame(this);
      one(t);
    }
  }

  @Test
  void eachInvocationOfAClassHasTheHelpersOfItsArguments() {
    TRACE.clear();
    Launches.assertPasses(4, Map.of(), Twice.class);
    assertThat(String.join(",", TRACE))
        .isEqualTo(
            "start shared,before all,start tea,tea,tea,stop tea,start milk,milk,milk,stop milk,stop"
                + " shared");
    TRACE.clear();
    Launches.assertPasses(4, Launches.PARALLEL, Twice.class);
    assertThat(TRACE).hasSize(11).containsOnlyOnce("start tea", "stop milk");
  }

  @ExtendWith(EnsuiteExtension.class)
  @ParameterizedClass
  @ValueSource(strings = {"good", "broken"})
  static class Outer {
    final Named outer;

    Outer(String name) {
      outer = new Named(name);
    }

    @Nested
    class Inner {
      final List<Named> inner = List.of(new Named("inner"));

      @Test
      void one() {}

      @Test
      void two() {}
    }
  }

  @Test
  void nestedClassesWorkAndAFailedStartFailsEachTest() {
    TRACE.clear();
    assertThat(Launches.failures(Launches.run(Map.of(), Outer.class)))
        .hasSize(2)
        .allMatch(failure -> failure.contains("broken"));
    assertThat(String.join(",", TRACE))
        .isEqualTo("start good,start inner,stop inner,stop good,start broken");
  }
}
