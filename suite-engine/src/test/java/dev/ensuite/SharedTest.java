package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.platform.launcher.LauncherSession;

/** Helpers and values that live for the run. */
class SharedTest {
  static final Key<String> URL = Key.named("url");
  static final Key<String> APP = Key.named("app");

  static class Server extends Trace.Everything {
    Server() {
      super("server");
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      assertThat(t.parent()).isEmpty();
      return super.beforeSuite(ctx, t).with(URL, "the url");
    }
  }

  static class App extends Trace.Lasting {
    Server server;

    App() {
      super("app");
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      return super.beforeSuite(ctx, t).with(APP, "app at " + ctx.get(URL));
    }
  }

  static class First {
    @Shared Server server;

    @Test
    void one(Context ctx) {
      assertThat(ctx.get(URL)).isEqualTo("the url");
    }
  }

  static class Second {
    @Shared static App app = new App();

    @Test
    void two(Context ctx) {
      assertThat(ctx.get(APP)).isEqualTo("app at the url");
    }
  }

  @Spec
  void suiteHooksRunOnceASessionAndTheRestForEachSuite() {
    for (int session = 0; session < 2; session++) {
      List<String> trace = new ArrayList<>();
      try (LauncherSession open = Launch.openSession()) {
        Launch.of(First.class).runIn(open).assertPassed();
        trace.addAll(Trace.lines());
        Launch.of(Second.class).runIn(open).assertPassed();
      }
      trace.addAll(Trace.lines());
      assertThat(trace)
          .containsExactly(
              "start server",
              "server beforeTest one",
              "server afterTest one",
              "server stats [one=PASSED]",
              "start app",
              "server beforeTest two",
              "server afterTest two",
              "server stats [two=PASSED]",
              "stop app",
              "stop server");
    }
  }

  static class OwnServer {
    Server server =
        new Server() {
          @Override
          public Context beforeSuite(Context ctx, TestScope t) {
            return ctx;
          }
        };
    @Shared App app;

    @Test
    void one() {
      assertThat(app.server).isNotSameAs(server);
    }
  }

  @Spec
  void aSharedHelperNeverGetsASuitesHelper() {
    Launch.run(OwnServer.class).assertPassed();
  }

  @Spec
  void eightThreadsStartAValueOnce() {
    Key<Object> key = Key.named("value");
    AtomicInteger starts = new AtomicInteger();
    CountDownLatch together = new CountDownLatch(8);
    Set<Object> values = ConcurrentHashMap.newKeySet();
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              for (int i = 0; i < 8; i++) {
                t.async(
                    () -> {
                      Trace.meet(together);
                      values.add(
                          t.shared(
                              key,
                              run -> {
                                starts.incrementAndGet();
                                Thread.sleep(50);
                                return new Object();
                              }));
                    });
              }
            });
    assertThat(stats.failures()).isEmpty();
    assertThat(starts).hasValue(1);
    assertThat(values).hasSize(1);
  }

  @Spec
  void aFailedStartIsRememberedAndItsCleanupsRun() {
    Trace.clear();
    Key<Object> key = Key.named("broker");
    Factory<Object> factory =
        run -> {
          Trace.add("start");
          run.cleanup(() -> Trace.add("cleanup"));
          throw run.fatal("port in use");
        };
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              t.run("a", s -> s.shared(key, factory));
              t.run("b", s -> s.shared(key, factory));
            });
    assertThat(stats.failures()).isEmpty();
    assertThat(stats.subtests())
        .hasSize(2)
        .allSatisfy(
            s ->
                assertThat(s.failures().get(0))
                    .hasMessageContaining("'broker' failed to start")
                    .hasMessageContaining("port in use"));
    assertThat(Trace.lines()).containsExactly("start", "cleanup");
  }

  @Spec
  void aSkipInAFactorySkipsThoseWhoAsk() {
    TestStats stats =
        Ensuite.dryRun(
            t ->
                t.shared(
                    Key.named("docker"),
                    run -> {
                      throw run.skip("no Docker");
                    }));
    assertThat(stats.skipReason()).contains("no Docker");
  }

  @Spec
  void valuesThatNeedEachOtherFailInsteadOfHanging() {
    Key<String> a = Key.named("a");
    Key<String> b = Key.named("b");
    TestStats stats =
        Ensuite.dryRun(
            t -> t.shared(a, run -> run.shared(b, inner -> inner.shared(a, never -> ""))));
    assertThat(stats.failures().get(0)).hasMessageContaining("value 'b' -> value 'a' -> value 'b'");
  }

  static class Stubborn implements AfterSuite {
    @Override
    public void afterSuite(Context ctx, TestScope t) throws IOException {
      throw new IOException("will not stop");
    }
  }

  static class StopFails {
    @Shared Stubborn stubborn;

    @Test
    void one() {}
  }

  @Spec
  void aFailedStopIsPrintedAndThrownWhenTheSessionCloses() {
    Recording run =
        Recording.of(
            listener -> {
              LauncherSession session = Launch.openSession();
              session.getLauncher().execute(Launch.of(StopFails.class).request(), listener);
              assertThatThrownBy(session::close).hasMessageContaining("will not stop");
            });
    assertThat(run.console()).contains("will not stop");
    assertThat(Ensuite.run(StopFails.class).passed()).isFalse();
  }

  @Spec
  void withoutALauncherTheRunEndsWithTheExecution() {
    org.junit.platform.testkit.engine.EngineTestKit.engine("junit5-ensuite")
        .selectors(selectClass(StopFails.class))
        .execute()
        .containerEvents()
        .assertStatistics(containers -> containers.started(2).failed(1));
  }
}
