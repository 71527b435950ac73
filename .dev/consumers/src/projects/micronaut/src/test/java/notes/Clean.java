package notes;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.http.client.HttpClient;
import io.micronaut.http.client.annotation.Client;
import jakarta.inject.Inject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/** Each of these fails the second time, unless all that it has touched is put back. */
abstract class Clean {
  @Inject Notes notes;
  @Inject Clients.Post post;

  @Inject
  @Client("/")
  HttpClient client;

  @BeforeEach
  void startsFromWhatTheStartWrote() {
    assertThat(notes.all()).containsExactly("seed", "start");
  }

  @RepeatedTest(2)
  void rowsIdsAndKeys() {
    long id = client.toBlocking().retrieve("/add/tea", Long.class);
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

  @RepeatedTest(3)
  void workThatTheTestDoesNotWaitFor() {
    post.send("by Kafka");
    notes.addLater("by the executor");
  }
}
