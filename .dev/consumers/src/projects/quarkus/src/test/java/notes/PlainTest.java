package notes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;

class PlainTest {
  private static final CountDownLatch BOTH = new CountDownLatch(2);

  @RepeatedTest(2)
  void stillRunsInParallel() throws InterruptedException {
    BOTH.countDown();
    assertThat(BOTH.await(2, TimeUnit.MINUTES)).isTrue();
  }
}
