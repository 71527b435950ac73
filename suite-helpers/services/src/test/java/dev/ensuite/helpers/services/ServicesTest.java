package dev.ensuite.helpers.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

class ServicesTest {
  private final List<String> trace = new CopyOnWriteArrayList<>();

  private Service service(String name, String failing) {
    return Service.of(name, () -> step("start", name, failing), () -> step("stop", name, failing));
  }

  private void step(String step, String name, String failing) throws IOException {
    trace.add(step + " " + name);
    if (step.equals(failing)) {
      throw new IOException(step + " " + name);
    }
  }

  private List<Service> four() {
    trace.clear();
    return List.of(
        service("a", "stop"), service("b", "stop"), service("c", "start"), service("d", ""));
  }

  @Test
  void asHelpersAFailedStartStopsTheEarlierOnesInReverse() {
    TestStats stats = Ensuite.dryRun(t -> four().forEach(t::use));
    assertThat(trace).containsExactly("start a", "start b", "start c", "stop b", "stop a");
    assertThat(stats.failures())
        .extracting(Throwable::getMessage)
        .containsExactly("start c", "stop b", "stop a");
  }

  @Test
  void byHandItIsTheSame() throws Exception {
    Services services = new Services();
    four().forEach(services::add);
    StringWriter reported = new StringWriter();
    catchThrowable(services::startAll).printStackTrace(new PrintWriter(reported));
    services.stopAll();
    assertThat(trace).containsExactly("start a", "start b", "start c", "stop b", "stop a");
    assertThat(reported.toString()).containsSubsequence("start c", "stop b", "stop a");
  }

  @Test
  void aSetFindsAndResets() throws Exception {
    Counter counter = new Counter();
    Services services = new Services().add(counter).add(service("plain", ""));
    services.startAll();
    counter.value.set(3);
    services.resetAll();
    assertThat(counter.value).hasValue(0);
    assertThat(services.find("Counter")).containsSame(counter);
    assertThat(services.find("other")).isEmpty();
    assertThatThrownBy(() -> services.add(new Counter())).hasMessageContaining("'Counter' already");
  }

  @Test
  void theWaitIsBoundedEvenIfACheckHangs() {
    AtomicInteger checks = new AtomicInteger();
    Counter slow =
        new Counter() {
          @Override
          public boolean isHealthy() throws Exception {
            if (checks.incrementAndGet() > 1) {
              new CountDownLatch(1).await();
            }
            throw new IOException("refused");
          }

          @Override
          public Duration readyTimeout() {
            return Duration.ofMillis(500);
          }
        };
    assertThat(Ensuite.dryRun(t -> t.use(slow)).failures())
        .singleElement()
        .asString()
        .contains("not ready after 500 ms", "refused");
    assertThat(slow.running).isFalse();
  }

  @Test
  void aServiceIsWaitedFor(TestScope t) {
    AtomicInteger checks = new AtomicInteger();
    t.use(Service.of("slow", () -> {}, () -> checks.incrementAndGet() == 3, () -> {}));
    assertThat(checks).hasValue(3);
  }
}
