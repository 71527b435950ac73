package notes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.micronaut.Peer;
import dev.ensuite.helpers.micronaut.Sandbox;
import dev.ensuite.helpers.postgres.Postgres;
import io.micronaut.context.annotation.Property;
import io.micronaut.test.annotation.MockBean;
import io.micronaut.test.annotation.Sql;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestInstance;

@MicronautTest(transactional = false)
@Sql(value = "classpath:before.sql", phase = Sql.Phase.BEFORE_EACH)
@Property(name = "cached", value = "true")
@Sandbox
class FieldsTest {
  static Kafka kafka = new Kafka().topic("notes", 3);
  Postgres db;

  @Peer("micronaut.http.services.prices.url")
  HttpMock prices;

  @Inject Greeter greeter;

  final Notes notes;
  final Clients.Post post;

  FieldsTest(Notes notes, Clients.Post post) {
    this.notes = notes;
    this.post = post;
  }

  @MockBean(Greeter.class)
  Greeter greeter() {
    return mock(Greeter.class);
  }

  @RepeatedTest(2)
  void aFieldReachesWhatTheApplicationUses(TestScope t) {
    assertThat(db.changes(t).inserted("note")).singleElement().asString().contains("script");
    post.send("posted");
    assertThat(kafka.await(t, "notes", 1)).hasSize(1);
  }

  @RepeatedTest(2)
  void aPeerAndAMock(TestScope t) {
    when(greeter.greet()).thenReturn("mock");
    prices.server(t).enqueue(Reply.text(200, "3"));
    assertThat(notes.offer()).isEqualTo("mock 3");
    assertThat(prices.server(t).requests()).hasSize(1);
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class WithItsOwnRows {
    @BeforeAll
    void write() {
      notes.add("nested");
    }

    @RepeatedTest(2)
    void eachTestStartsFromThem() {
      notes.add("own");
      assertThat(notes.all()).containsExactly("seed", "script", "start", "nested", "own");
    }
  }
}
