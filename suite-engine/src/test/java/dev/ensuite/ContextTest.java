package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** How values travel between hooks, tests and threads. */
class ContextTest {
  static final Key<String> TRAIL = Key.named("trail");

  static Context append(Context ctx, String step) {
    return ctx.with(TRAIL, ctx.find(TRAIL).orElse("") + step);
  }

  @TestSuite(parallel = true)
  static class Flow implements BeforeSuite, BeforeTest, BeforeSubtest, AfterTest, AfterSuite {
    BeforeTest first = (ctx, t) -> append(ctx, "/first");

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      return append(ctx, "suite");
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      return append(ctx, "/" + t.name());
    }

    @Override
    public Context beforeSubtest(Context ctx, TestScope t) {
      return append(ctx, "/" + t.name());
    }

    void testA(TestGroup t) {
      t.run("x", s -> Trace.add(s.context().get(TRAIL)));
      t.parallel("y", s -> Trace.add(Context.current().get(TRAIL)));
      Trace.add("body " + Context.current().get(TRAIL));
    }

    void testB(Context ctx) {
      Trace.add(ctx.get(TRAIL));
    }

    @Override
    public void afterTest(Context ctx, TestScope t) {
      Trace.add("after " + ctx.get(TRAIL));
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) {
      Trace.add("after " + ctx.get(TRAIL));
    }
  }

  @Spec
  void aContextGoesDownAndNeverSideways() {
    Launch.run(Flow.class).assertPassed();
    assertThat(Trace.lines())
        .containsExactlyInAnyOrder(
            "suite/first/testA/x",
            "suite/first/testA/y",
            "body suite/first/testA",
            "suite/first/testB",
            "after suite/first/testA",
            "after suite/first/testB",
            "after suite");
  }

  @Spec
  void itCrossesThreadsAndLeavesNothingOnThem() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Supplier<String> read = () -> Context.current().get(TRAIL);
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              t.use((BeforeTest) (ctx, s) -> append(ctx, "used"));
              Context ctx = t.context();
              List<String> seen = new CopyOnWriteArrayList<>(List.of(read.get()));
              seen.add(CompletableFuture.supplyAsync(read, Context.propagating(pool)).get());
              seen.add(CompletableFuture.supplyAsync(ctx.wrapSupplier(read), pool).get());
              seen.add(pool.submit(ctx.wrapCallable(read::get)).get());
              pool.submit(ctx.wrap(() -> seen.add(read.get()))).get();
              seen.add(t.async(() -> read.get()).get());
              assertThat(seen).hasSize(6).containsOnly("used");
            });
    assertThat(stats.failures()).isEmpty();
    assertThatThrownBy(() -> pool.submit(read::get).get())
        .hasMessageContaining("No test is running on thread");
    pool.shutdown();
  }

  @Spec
  void aHookThatUsesAHelperKeepsWhatThatAdded() {
    BeforeTest inner = (ctx, t) -> append(ctx, "inner");
    BeforeTest outer =
        (ctx, t) -> {
          t.use(inner);
          return ctx;
        };
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              t.use(outer);
              assertThat(t.context().get(TRAIL)).isEqualTo("inner");
            });
    assertThat(stats.failures()).isEmpty();
  }

  @Spec
  void aMissingKeyIsNamedWithThosePresent() {
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              Context ctx = append(t.context(), "x");
              assertThat(t.context().find(TRAIL)).isEmpty();
              assertThatThrownBy(() -> ctx.get(Key.named("user")))
                  .hasMessageContaining("key 'user'. Keys present: [trail]");
              assertThatThrownBy(() -> ctx.get(Key.named("trail")))
                  .hasMessageContaining("another Key object");
              assertThatThrownBy(() -> ctx.with(TRAIL, null))
                  .hasMessageContaining("'trail' is null");
            });
    assertThat(stats.failures()).isEmpty();
  }
}
