package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** Threads that tests start: how they die, whom they interrupt, and what they block in. */
class ThreadsTest {
  static void onThread(Runnable task) throws InterruptedException {
    Thread thread = new Thread(task);
    thread.start();
    thread.join();
  }

  static void finish(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    assertThat(pool.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
  }

  static void broken() {
    throw new IllegalStateException("lost order");
  }

  @TestSuite(parallel = true)
  static class Dying {
    void testAssertion() throws InterruptedException {
      onThread(() -> assertThat(1).isEqualTo(2));
    }

    void testGrandchild() throws InterruptedException {
      onThread(() -> catchThrowable(() -> onThread(() -> assertThat(1).isEqualTo(2))));
    }

    void testOwnPool() throws InterruptedException {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      pool.execute(() -> assertThat(1).isEqualTo(2));
      finish(pool);
    }

    void testWrapped(Context ctx) throws InterruptedException {
      onThread(ctx.wrap(ThreadsTest::broken));
    }

    void testPropagated() throws InterruptedException {
      ExecutorService swallowing = Executors.newSingleThreadScheduledExecutor();
      Context.propagating(swallowing).execute(ThreadsTest::broken);
      finish(swallowing);
    }

    void testOtherException() throws InterruptedException {
      onThread(ThreadsTest::broken);
    }

    void testResultsThatCanBeHad(Context ctx) throws InterruptedException {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      assertThatThrownBy(pool.submit(ctx.wrap(ThreadsTest::broken))::get);
      assertThatThrownBy(
          CompletableFuture.runAsync(ThreadsTest::broken, Context.propagating(pool))::join);
      assertThatThrownBy(() -> Context.propagating(Runnable::run).execute(ThreadsTest::broken));
      Thread watched = new Thread(() -> assertThat(1).isEqualTo(2));
      watched.setUncaughtExceptionHandler((thread, e) -> {});
      watched.start();
      watched.join();
      finish(pool);
    }

    void testSubtests(TestGroup t) {
      t.parallel("guilty", s -> onThread(() -> assertThat(1).isEqualTo(2)));
      t.parallel("innocent", s -> onThread(() -> {}));
    }
  }

  @Spec
  void aThreadThatDiesFailsItsTestOrIsShownWithIt() {
    Recording run = Launch.run(Dying.class);
    assertThat(run.outcomes())
        .containsExactlyInAnyOrder(
            "Dying/testAssertion FAILED",
            "Dying/testGrandchild FAILED",
            "Dying/testOwnPool FAILED",
            "Dying/testWrapped FAILED",
            "Dying/testPropagated FAILED",
            "Dying/testOtherException PASSED",
            "Dying/testResultsThatCanBeHad PASSED",
            "Dying/testSubtests/guilty FAILED",
            "Dying/testSubtests/innocent PASSED");
    assertThat(run.failure("testPropagated")).hasMessage("lost order");
    assertThat(run.node("testOtherException").output())
        .contains("of Dying/testOtherException died", "lost order");
    assertThat(Launch.of(Dying.class).with("uncaught", "fail").run().failure("testOtherException"))
        .hasMessage("lost order");
  }

  @TestSuite
  static class OwnDefaultHandler {
    void testIt(TestScope t) throws InterruptedException {
      Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
      t.cleanup(() -> Thread.setDefaultUncaughtExceptionHandler(before));
      Thread.setDefaultUncaughtExceptionHandler((thread, e) -> Trace.add("the application's"));
      onThread(() -> assertThat(1).isEqualTo(2));
    }
  }

  @Spec
  void anApplicationsDefaultHandlerHidesNothingAndStillHears() {
    Thread.UncaughtExceptionHandler before = Thread.getDefaultUncaughtExceptionHandler();
    assertThat(Launch.run(OwnDefaultHandler.class).outcomes())
        .containsExactly("OwnDefaultHandler/testIt FAILED");
    assertThat(Trace.lines()).containsExactly("the application's");
    assertThat(Thread.getDefaultUncaughtExceptionHandler()).isSameAs(before);
  }

  /** One test causes the pool's only thread, and another's task dies on it. */
  @TestSuite(parallel = true)
  static class SharedPool {
    final CountDownLatch started = new CountDownLatch(1);
    final CountDownLatch died = new CountDownLatch(1);
    final AtomicReference<Thread> worker = new AtomicReference<>();
    final ExecutorService pool = Executors.newSingleThreadExecutor();

    void testInnocent() throws Exception {
      worker.set(pool.submit(Thread::currentThread).get());
      started.countDown();
      Trace.await(died);
    }

    void testGuilty(TestScope t) throws Exception {
      Trace.await(started);
      boolean anonymous = t.config("anonymous").isPresent();
      pool.execute(anonymous ? SharedPool::fail : () -> fail());
      worker.get().join();
      died.countDown();
      finish(pool);
    }

    static void fail() {
      throw new AssertionError("wrong total");
    }
  }

  @Spec
  void aPoolsThreadDoesNotBlameTheTestThatCausedIt() {
    assertThat(Launch.run(SharedPool.class).outcomes())
        .containsExactlyInAnyOrder(
            "SharedPool/testInnocent PASSED", "SharedPool/testGuilty FAILED");
    RunStats unknown = Ensuite.run(Map.of("anonymous", "yes"), SharedPool.class);
    assertThat(unknown.suites().get(0).passed()).isTrue();
    assertThat(unknown.failures())
        .singleElement()
        .asString()
        .contains("its test is not known", "wrong total");
  }

  @TestSuite
  static class Outlived {
    final CountDownLatch next = new CountDownLatch(1);
    Thread left;

    void testA() {
      left =
          new Thread(
              () -> {
                catchThrowable(next::await);
                throw new AssertionError("too late");
              });
      left.start();
    }

    void testB() throws InterruptedException {
      next.countDown();
      left.join();
    }
  }

  @Spec
  void aThreadThatOutlivesItsTestNamesItAndSparesTheNext() {
    Recording run = Launch.run(Outlived.class);
    assertThat(run.node("testB").outcome()).isEqualTo("PASSED");
    assertThat(run.failure("(suite)")).hasMessageContaining("Late failure of Outlived/testA");
  }

  @TestSuite
  static class Stray implements BeforeSuite {
    final CountDownLatch go = new CountDownLatch(1);
    final CountDownLatch sent = new CountDownLatch(4);
    ExecutorService suites;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      suites = Executors.newSingleThreadExecutor();
      suites.submit(() -> {}).get();
      t.cleanup(suites::shutdown);
      return ctx;
    }

    void testA(Context ctx) {
      Thread me = Thread.currentThread();
      Runnable later =
          () -> {
            catchThrowable(go::await);
            me.interrupt();
            sent.countDown();
          };
      ExecutorService own = Executors.newFixedThreadPool(2);
      new Thread(later).start();
      own.execute(later);
      own.execute(ctx.wrap(later));
      own.shutdown();
      suites.execute(later);
    }

    void testB() throws InterruptedException {
      go.countDown();
      Trace.await(sent);
      assertThat(Thread.interrupted()).isFalse();
    }

    void testItsOwnInterruptsArrive() {
      Thread me = Thread.currentThread();
      new Thread(me::interrupt).start();
      assertThatThrownBy(() -> Thread.sleep(30_000)).isInstanceOf(InterruptedException.class);
      suites.execute(me::interrupt);
      assertThatThrownBy(() -> Thread.sleep(30_000)).isInstanceOf(InterruptedException.class);
    }
  }

  @Spec
  void anInterruptThatAnEarlierTestLeftIsIgnored() {
    assertThat(Launch.run(Stray.class).assertPassed().console())
        .contains("a thread that Stray/testA left running tried to interrupt");
  }

  @TestSuite
  static class Pestered {
    static volatile boolean over;

    void testIt(TestGroup t) {
      Thread me = Thread.currentThread();
      t.async(
          () -> {
            while (!over) {
              me.interrupt();
            }
          });
      for (int i = 0; i < 200; i++) {
        t.run("quick", s -> {});
      }
      over = true;
    }
  }

  @Spec
  void noInterruptReachesATool() {
    Pestered.over = false;
    List<Boolean> interrupted = new ArrayList<>();
    try (LauncherSession session = Launch.openSession()) {
      session
          .getLauncher()
          .execute(
              Launch.of(Pestered.class).request(),
              new TestExecutionListener() {
                @Override
                public void executionFinished(TestIdentifier id, TestExecutionResult result) {
                  LockSupport.parkNanos(200_000);
                  interrupted.add(Thread.currentThread().isInterrupted());
                }
              });
    }
    assertThat(interrupted).hasSize(203).containsOnly(false);
  }

  @TestSuite(parallel = true, timeout = "1m")
  static class Blocked {
    static ServerSocket door(TestScope t) throws IOException {
      return t.manage(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    }

    static Socket caller(TestScope t, ServerSocket door) throws IOException {
      return t.manage(new Socket(door.getInetAddress(), door.getLocalPort()));
    }

    void testServesUntilClosed(TestScope t) throws IOException {
      t.cleanup(() -> Trace.add("earlier cleanup"));
      ServerSocket door = door(t);
      t.async(
          () -> {
            catchThrowable(door::accept);
            Thread.sleep(100);
            Trace.add("task ends");
          });
    }

    void testNeverCalled(TestScope t) throws IOException {
      t.async((Action) door(t)::accept);
    }

    void testNeverAnswered(TestScope t) throws IOException {
      Socket socket = caller(t, door(t));
      t.async(() -> socket.getInputStream().read());
    }

    void testSlowButMoving(TestScope t) throws IOException {
      ServerSocket door = door(t);
      Socket socket = caller(t, door);
      Socket other = t.manage(door.accept());
      new Thread(
              () ->
                  catchThrowable(
                      () -> {
                        for (int i = 0; i < 13; i++) {
                          Thread.sleep(500);
                          other.getOutputStream().write(i);
                        }
                      }))
          .start();
      t.async(() -> assertThat(socket.getInputStream().readNBytes(13)).hasSize(13));
    }
  }

  @Spec
  void teardownGoesOnPastTasksThatWaitForInput() {
    Recording run = Launch.run(Blocked.class);
    assertThat(run.node("testServesUntilClosed").outcome()).isEqualTo("PASSED");
    assertThat(Trace.lines()).containsExactly("task ends", "earlier cleanup");
    assertThat(run.failure("testNeverCalled")).hasMessageContaining("was blocked in accept()");
    assertThat(run.failure("testNeverAnswered")).hasMessageContaining("was blocked in read()");
    assertThat(run.node("testSlowButMoving").outcome()).isEqualTo("PASSED");
  }
}
