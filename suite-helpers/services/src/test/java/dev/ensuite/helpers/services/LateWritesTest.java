package dev.ensuite.helpers.services;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.AfterSubtest;
import dev.ensuite.AfterTest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Which writes between two scopes are the parent's own, and which are undone. */
class LateWritesTest {
  /** Declared before the service, so its after-hooks come after the restore. */
  static class Worker implements BeforeTest, AfterTest, AfterSubtest {
    final List<CapturedOutput> outputs = new CopyOnWriteArrayList<>();
    volatile AtomicInteger target = new AtomicInteger();

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      outputs.add(t.captureOutput());
      return ctx;
    }

    @Override
    public void afterTest(Context ctx, TestScope t) {
      target.addAndGet(100);
    }

    @Override
    public void afterSubtest(Context ctx, TestScope t) {
      afterTest(ctx, t);
    }
  }

  static class Queued implements BeforeSuite {
    static volatile List<CapturedOutput> outputs;
    Worker worker;
    Counter counter;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      outputs = worker.outputs;
      worker.target = counter.value;
      counter.value.set(1);
      return ctx;
    }

    @Test
    void first() {}

    @Test
    void second(TestGroup t) {
      for (int own = 1; own < 9; own++) {
        int expected = own;
        t.run(
            "subtest",
            s -> {
              outputs.add(s.captureOutput());
              assertThat(counter.value).hasValue(expected);
            });
        assertThat(counter.value.getAndIncrement()).isEqualTo(own);
      }
    }
  }

  @Test
  void aLateWriteIsUndoneWithAFewWarningsAndAGroupsOwnStays() {
    RunStats stats = Ensuite.run(Queued.class);
    assertThat(stats.passed()).as(stats.toString()).isTrue();
    assertThat(Queued.outputs.get(0).err())
        .contains("changed the state of Counter after Queued/first had been cleaned up");
    assertThat(Queued.outputs.stream().skip(1).flatMap(output -> output.err().lines()))
        .hasSize(4)
        .last()
        .asString()
        .contains("Queued/second/subtest", "not repeated");
  }

  static class First {
    static volatile AtomicInteger leaked;
    @Shared Counter counter;

    @Test
    void leaks() {
      leaked = counter.value;
    }
  }

  static class Unrelated {
    @Test
    void runsWhileTheWriteLands() {
      First.leaked.set(100);
    }
  }

  static class Next {
    @Shared Counter counter;

    @Test
    void isClean() {
      assertThat(counter.value).hasValue(0);
    }
  }

  static class BringsAnApplication {
    @Shared Counter counter;
    @Shared IsolatedTest.Application application;

    @Test
    void seesItsStart() {
      assertThat(counter.value).hasValue(10);
    }
  }

  @Test
  void betweenSuitesOnlyASharedHelpersStartMayWrite() {
    RunStats stats =
        Ensuite.run(First.class, Unrelated.class, Next.class, BringsAnApplication.class);
    assertThat(stats.passed()).as(stats.toString()).isTrue();
  }
}
