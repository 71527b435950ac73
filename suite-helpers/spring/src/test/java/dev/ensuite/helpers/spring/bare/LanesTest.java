package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** When lanes start and close, and who gets which. */
class LanesTest {
  static final Map<String, String> ONE_LANE = Map.of("ensuite.sandbox.lanes", "1");

  @BeforeEach
  void forget() {
    Small.STARTS.set(0);
  }

  @org.junit.jupiter.api.AfterEach
  void noInstanceOutlivesItsRun() {
    assertThat(Small.RUNNING).isEmpty();
  }

  static class Plain extends Small.Tests {
    @RepeatedTest(6)
    void test() {
      addsOnlyItsOwn();
    }

    @Test
    @Disabled("its instance is made all the same, and must give its lane back")
    void disabled() {
      throw new AssertionError();
    }
  }

  static class PlainAgain extends Plain {}

  @Test
  void aSerialRunHasOneLaneAndSoHasOneThatIsToldTo() throws Exception {
    Launch.of(1, Plain.class, PlainAgain.class).assertPasses(12);
    Launch.of(4, ONE_LANE, Plain.class, PlainAgain.class).assertPasses(12);

    assertThat(Small.STARTS).hasValue(2);
  }

  @Test
  void aLimitThatIsNoNumberIsNamed() throws Exception {
    assertThat(Launch.of(1, Map.of("ensuite.sandbox.lanes", "0"), Plain.class).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.contains("ensuite.sandbox.lanes is \"0\""));
  }

  static class Mocked extends Small.Tests {
    static final CyclicBarrier ALL = new CyclicBarrier(3);
    @MockitoBean Supplier<String> mock;

    @RepeatedTest(3)
    void test(TestScope t) throws Exception {
      org.mockito.Mockito.when(mock.get()).thenReturn(t.name());
      addsOnlyItsOwn();
      meet(ALL);

      assertThat(mock.get()).isEqualTo(t.name());
      assertThat(small.items()).hasSize(1);
    }
  }

  @Test
  void testsThatWaitGetFurtherLanesEvenWithAMock() throws Exception {
    Launch.of(4, Mocked.class).assertPasses(3);

    assertThat(Small.STARTS).hasValue(3);
  }

  static class Dirtying extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);
    static final CompletableFuture<Small> DIRTIED = new CompletableFuture<>();

    @Test
    @DirtiesContext
    void dirties() throws Exception {
      meet(BOTH);
      DIRTIED.complete(small);
    }

    @Test
    void goesOn() throws Exception {
      meet(BOTH);
      await().atMost(1, TimeUnit.MINUTES).until(() -> !Small.RUNNING.contains(DIRTIED.get()));

      addsOnlyItsOwn();
    }
  }

  @Test
  void aTestDirtiesOnlyItsOwnLane() throws Exception {
    Launch.of(4, Dirtying.class).assertPasses(2);
  }

  abstract static class Fresh extends Small.Tests {
    static final Set<Small> SEEN = ConcurrentHashMap.newKeySet();

    @RepeatedTest(2)
    void test() {
      assertThat(SEEN.add(small)).isTrue();
      addsOnlyItsOwn();
    }
  }

  @DirtiesContext(classMode = DirtiesContext.ClassMode.BEFORE_EACH_TEST_METHOD)
  static class FreshBefore extends Fresh {}

  @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class FreshAfter extends Fresh {}

  @Test
  void eachModeOfDirtyingGivesAFreshInstance() throws Exception {
    Launch.of(1, FreshAfter.class, FreshBefore.class).assertPasses(4);
  }

  static class Single implements AutoCloseable {
    static final AtomicBoolean TAKEN = new AtomicBoolean();
    static final CountDownLatch REFUSED = new CountDownLatch(1);

    Single() {
      if (TAKEN.getAndSet(true)) {
        REFUSED.countDown();
        throw new IllegalStateException("the index is locked");
      }
    }

    @Override
    public void close() {
      TAKEN.set(false);
    }
  }

  @Import(Single.class)
  static class Once extends Small.Tests {
    @RepeatedTest(3)
    void test() throws Exception {
      assertThat(Single.REFUSED.await(1, TimeUnit.MINUTES)).isTrue();
      addsOnlyItsOwn();
    }
  }

  @Test
  void testsTakeTurnsOnAnApplicationThatCanRunOnlyOnce() throws Exception {
    assertThat(Launch.of(4, Once.class).assertPasses(3).output())
        .containsOnlyOnce("its tests take turns")
        .contains("the index is locked");
  }

  @SpringBootTest(
      classes = Bare.class,
      webEnvironment = SpringBootTest.WebEnvironment.DEFINED_PORT,
      properties = "server.port=${fixed.port}")
  @Sandbox
  static class FixedPort {
    Postgres db;

    @RepeatedTest(2)
    void test(@LocalServerPort int port) {
      assertThat(port).isEqualTo(Integer.getInteger("fixed.port"));
    }
  }

  @TestPropertySource(properties = "another=configuration")
  static class SamePort extends FixedPort {}

  @Test
  void applicationsOnOneFixedPortTakeTurns() throws Exception {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      System.setProperty("fixed.port", String.valueOf(free.getLocalPort()));
    }

    assertThat(Launch.of(4, FixedPort.class, SamePort.class).assertPasses(4).output())
        .doesNotContain("Ensuite warning");
  }

  static class Holder {
    static volatile Small latest;

    Holder(Small small) {
      latest = small;
    }
  }

  @Import(Holder.class)
  static class ThroughAStatic extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);

    @RepeatedTest(2)
    void test() throws Exception {
      meet(BOTH);
      catchThrowable(() -> Holder.latest.add("own"));
      meet(BOTH);

      assertThat(small.items()).hasSizeLessThan(2);
    }
  }

  @Test
  void aTestThatReachesAnotherLaneThroughAStaticFieldFails() throws Exception {
    assertThat(Launch.of(4, ThroughAStatic.class).failures())
        .singleElement()
        .asString()
        .contains("another instance", "ensuite.sandbox.lanes=1");
  }

  abstract static class Counted extends Small.Tests {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);
    static volatile boolean together;

    @Test
    void test() throws Exception {
      if (together) {
        meet(BOTH);
      }
      assertThat(Small.RUNNING).hasSize(together ? 2 : 1).contains(small);
      addsOnlyItsOwn();
    }
  }

  @TestPropertySource(properties = "number=1")
  static class First extends Counted {}

  @TestPropertySource(properties = "number=2")
  static class Second extends Counted {}

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aFullCacheClosesIdleLanesAndNoneThatIsInUse(int parallelism) throws Exception {
    Counted.together = parallelism > 1;
    System.setProperty("spring.test.context.cache.maxSize", "1");
    try {
      Launch.of(parallelism, First.class, Second.class).assertPasses(2);
    } finally {
      System.clearProperty("spring.test.context.cache.maxSize");
    }
  }

  @SpringBootTest
  @ContextHierarchy({
    @ContextConfiguration(classes = Small.class),
    @ContextConfiguration(classes = StringBuilder.class)
  })
  static class Layered extends Plain {}

  @Test
  void aHierarchyIsOneLane() throws Exception {
    Launch.of(4, Layered.class).assertPasses(6);
  }
}
