package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.MDC;

/** Thread-bound state that follows the context. */
class ThreadStateTest {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  static final ExecutorService POOL = Executors.newSingleThreadExecutor();

  static String state() {
    return TENANT.get() + " " + MDC.get("order");
  }

  @TestSuite(parallel = true)
  static class Travels implements BeforeTest {
    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      assertThat(state()).isEqualTo("null null");
      TENANT.set(t.name());
      return ctx.carrying(TENANT);
    }

    void testA(TestGroup t) throws Exception {
      MDC.put("order", t.name());
      String own = t.name() + " " + t.name();
      Body<TestScope> everywhere =
          s -> {
            Context ctx = s.context();
            assertThat(
                    List.of(
                        state(),
                        s.async(() -> state()).get(),
                        POOL.submit(ctx.wrapCallable(ThreadStateTest::state)).get(),
                        CompletableFuture.supplyAsync(
                                ThreadStateTest::state, Context.propagating(POOL))
                            .get(),
                        POOL.submit(() -> ctx.wrapSupplier(ThreadStateTest::state).get()).get()))
                .containsOnly(own);
            assertThat(POOL.submit(ThreadStateTest::state).get()).isEqualTo("null null");
            TENANT.set("changed");
            MDC.put("order", "changed");
          };
      for (int i = 0; i < 3; i++) {
        t.run("serial", everywhere);
        t.parallel("parallel", everywhere);
      }
      t.step("step", s -> TENANT.set("of the step"));
      assertThat(TENANT.get()).isEqualTo("of the step");
    }

    void testB(TestGroup t) throws Exception {
      testA(t);
    }
  }

  @Spec
  void itGoesWhereTheContextGoesAndIsClearedAfter() {
    Launch.of(Travels.class).with("parallelism", 2).with("repeat", 3).run().assertPassed();
  }

  static class Tenant implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      TENANT.set("shared");
      return ctx.carrying(TENANT::get, TENANT::set);
    }
  }

  @TestSuite
  static class First {
    @Shared Tenant tenant;
    BeforeSuite logging =
        (ctx, t) -> {
          MDC.put("order", "suite");
          return ctx;
        };

    void testA(Context ctx) {
      Trace.add(state() + " " + ctx);
      MDC.put("order", "changed");
    }

    @Test(parallel = true)
    void testB() {
      Trace.add(state());
    }
  }

  @TestSuite
  static class Second {
    void testC() {
      Trace.add(state());
    }
  }

  @Spec
  void aSuitesStateReachesItsTestsAndNoOtherSuite() {
    Launch.run(First.class, Second.class).assertPassed();
    assertThat(Trace.lines())
        .containsExactly("shared suite Context[]", "shared suite", "null null");
  }
}
