package notes;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.TestTransaction;
import jakarta.inject.Inject;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.microprofile.context.ManagedExecutor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/** Each of these fails the second time, unless all that it has touched is put back. */
abstract class Clean {
  @Inject Notes notes;
  @Inject ManagedExecutor executor;

  @BeforeEach
  void startsFromWhatTheStartWrote() {
    assertThat(notes.all()).containsExactly("seed", "start");
  }

  @RepeatedTest(2)
  void rowsIdsAndKeys() {
    long id = Long.parseLong(given().body("tea").post("/").asString());
    assertThat(id % 50).as("the first of a block").isEqualTo(1);
    assertThat(notes.visit()).isEqualTo(2);
  }

  @RepeatedTest(2)
  void theSecondLevelCache() {
    assertThat(notes.rename(1, "changed")).isEqualTo("seed");
    assertThat(notes.rename(1, "again")).isEqualTo("changed");
  }

  @RepeatedTest(2)
  void theCacheOfResults(RepetitionInfo repetition) {
    for (int i = 0; i < repetition.getCurrentRepetition(); i++) {
      notes.add("one more");
    }
    assertThat(notes.cachedCount()).isEqualTo(2 + repetition.getCurrentRepetition());
  }

  @RepeatedTest(2)
  @TestTransaction
  void aTestTransaction() {
    notes.add("never committed");
    assertThat(Note.count()).isEqualTo(3);
  }

  @RepeatedTest(3)
  void workThatTheTestDoesNotWaitFor() {
    notes.post("by Kafka");
    executor.execute(
        () -> {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
          notes.add("by the executor");
        });
  }
}
