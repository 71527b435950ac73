package notes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a test of one class go on only while one of another class is running. */
final class Meeting {
  private static final CountDownLatch BOTH = new CountDownLatch(2);

  private Meeting() {}

  static void attend() throws InterruptedException {
    BOTH.countDown();
    assertThat(BOTH.await(2, TimeUnit.MINUTES)).as("the other class has come").isTrue();
  }
}
