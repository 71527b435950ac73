package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.platform.launcher.LauncherSession;

/** What helpers can reach, where they can stand, and what the engine lets go of. */
class ReachTest {
  @TestSuite
  static class Listed {
    Trace.Lasting first = new Trace.Lasting("first");
    List<Helper> list = List.of(new Trace.Lasting("a"), new Trace.Lasting("b"), first);
    Trace.Lasting[] array = {new Trace.Lasting("c"), null};
    Map<String, List<Object>> map = Map.of("key", List.of("text", new Trace.Lasting("d")));
    @Shared static List<Trace.Lasting> shared = List.of(new Trace.Lasting("shared"));
    static List<Trace.Lasting> table = List.of(new Trace.Lasting("unused"));
    List<String> endless = Collections.nCopies(Integer.MAX_VALUE, "text");

    void testIt(TestScope t) {
      assertThat(t.parent().orElseThrow().stats().hookTimes())
          .extracting(HookTime::helper)
          .contains("Lasting list[1]");
    }
  }

  @Spec
  void helpersInListsArraysAndMapsRunInOrder() {
    Recording run = Launch.run(Listed.class).assertPassed();
    assertThat(String.join(",", Trace.lines()).replaceAll("start |stop ", ""))
        .isEqualTo("first,a,b,c,d,shared,d,c,b,a,first,shared");
    assertThat(run.console()).contains("the helpers in Listed.table get no hooks");
  }

  /** Isolates a list as our helpers do a database, with nothing but the public hooks. */
  static class Store implements BeforeEachSuite {
    final List<String> rows = new ArrayList<>();

    @Override
    public Context beforeEachSuite(Context ctx, TestScope t) {
      int before = rows.size();
      t.cleanup(() -> rows.subList(before, rows.size()).clear());
      return ctx;
    }
  }

  static class Seeds implements BeforeSuite {
    Store store;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      store.rows.add("of " + t);
      return ctx;
    }
  }

  @TestSuite
  static class One {
    Seeds own;
    @Shared Store store;
    @Shared Seeds forTheRun;

    void testIt() {
      Trace.add(store.rows.toString());
    }
  }

  static class Two extends One {}

  @Spec
  void aSharedHelperHearsOfEachSuiteWhereverItsFieldIs() {
    Launch.run(One.class, Two.class).assertPassed();
    assertThat(Trace.lines()).containsExactly("[of the run, of One]", "[of the run, of Two]");
  }

  @TestSuite
  static class Reflected implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      assertThat(t.suite()).containsSame(this);
      assertThat(t.method()).isEmpty();
      assertThat(t.parent().orElseThrow().suite()).isEmpty();
      return ctx;
    }

    @Deprecated
    void testIt(TestGroup t) {
      t.parallel(
          "sub",
          s -> {
            assertThat(s.suite()).containsSame(this);
            assertThat(s.method().orElseThrow().isAnnotationPresent(Deprecated.class)).isTrue();
          });
    }
  }

  @Spec
  void aScopeKnowsItsSuiteAndMethod() {
    Launch.run(Reflected.class).assertPassed();
  }

  @TestSuite
  static class Raced {
    String customer;
    volatile String meant;

    void testParallel(TestGroup t) {
      t.parallelGroup("outer", g -> g.parallel("inner", s -> customer = "x"));
    }

    void testSerial(TestGroup t) {
      t.run("serial", s -> customer = "y");
      t.parallel("volatile", s -> meant = "z");
      t.join();
      customer = "after";
    }
  }

  @Spec
  void aFieldThatParallelSubtestsReassignFailsTheirGroup() {
    Recording run = Launch.run(Raced.class);
    assertThat(run.outcomes()).filteredOn(outcome -> outcome.endsWith("FAILED")).hasSize(1);
    assertThat(run.failure("testParallel/(group)")).hasMessageContaining("Raced.customer");
  }

  static final Key<Object> FIXTURE = Key.named("fixture");
  static final List<WeakReference<Object>> MADE = new CopyOnWriteArrayList<>();
  static final AtomicInteger OPEN = new AtomicInteger();

  @TestSuite
  abstract static class Costly implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      Object fixture = new Object();
      MADE.addAll(List.of(new WeakReference<>(fixture), new WeakReference<>(this)));
      Trace.add("open " + OPEN.incrementAndGet());
      t.cleanup(OPEN::decrementAndGet);
      return ctx.with(FIXTURE, fixture);
    }

    @Test(locks = "printer", parallel = true)
    void prints(TestGroup t) {
      t.parallel("page", s -> Thread.sleep(20));
      Thread left = new Thread(() -> LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(10)));
      left.setDaemon(true);
      left.start();
    }
  }

  static class A extends Costly {}

  static class B extends Costly {}

  static class C extends Costly {}

  static class D extends Costly {}

  @TestSuite
  static class Last {
    void testIt() throws InterruptedException {
      for (int i = 0; i < 100 && MADE.stream().anyMatch(made -> made.get() != null); i++) {
        System.gc();
        Thread.sleep(20);
      }
      assertThat(MADE).hasSize(8).allMatch(made -> made.get() == null);
    }
  }

  @Spec
  void endedSuitesAreLetGoAndFewAreOpenAtOnce() {
    for (boolean parallel : List.of(false, true)) {
      MADE.clear();
      Launch.of(A.class, B.class, C.class, D.class, Last.class)
          .with("parallel-suites", parallel)
          .with("parallelism", 2)
          .run()
          .assertPassed();
      assertThat(Trace.lines()).isSubsetOf("open 1", "open 2");
    }
  }

  static class Server extends Trace.Lasting {
    Server() {
      super("server");
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      Trace.add("at " + t.config("ensuite.test.url").orElse("home"));
      return ctx;
    }
  }

  @TestSuite
  static class Configured {
    @Shared Server server;

    void testIt(TestScope t) {
      Trace.add("verbose " + t.config("ensuite.verbose").orElse("unset"));
    }
  }

  @Spec
  void eachExecutionHasItsOwnSettingsAndWhatIsSharedFollowsThem() {
    try (LauncherSession session = Launch.openSession()) {
      Launch.of(Configured.class).runIn(session);
      assertThat(Trace.lines()).containsExactly("at home", "verbose unset");
      Launch.of(Configured.class).with("verbose", true).runIn(session);
      assertThat(Trace.lines()).containsExactly("verbose true");
      Launch.of(Configured.class).with("test.url", "work").runIn(session);
      assertThat(Trace.lines()).containsExactly("stop server", "at work", "verbose unset");
    }
  }
}
