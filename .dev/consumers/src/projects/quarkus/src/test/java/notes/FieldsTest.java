package notes;

import static io.restassured.RestAssured.get;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.quarkus.Peer;
import dev.ensuite.helpers.quarkus.Sandbox;
import io.agroal.api.AgroalDataSource;
import io.quarkus.agroal.DataSource;
import io.quarkus.test.InjectMock;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@QuarkusTest
@Sandbox
class FieldsTest {
  Postgres db;
  Kafka kafka;

  @Peer("quarkus.rest-client.prices.url")
  HttpMock prices;

  @InjectMock Greeter greeter;

  @Inject
  @DataSource("audit")
  AgroalDataSource audit;

  final Notes notes;

  FieldsTest(Notes notes) {
    this.notes = notes;
  }

  private static String first(javax.sql.DataSource source, String sql) throws SQLException {
    try (Connection connection = source.getConnection();
        ResultSet rows = connection.createStatement().executeQuery(sql)) {
      return rows.next() ? rows.getString(1) : null;
    }
  }

  @RepeatedTest(2)
  void aFieldReachesWhatTheApplicationUses(TestScope t) throws Exception {
    notes.post("posted");
    assertThat(kafka.await(t, "notes", 1)).hasSize(1);
    notes.rename(1, "changed");
    assertThat(first(db.dataSource(t), "SELECT body FROM note WHERE id = 1")).isEqualTo("changed");
  }

  @RepeatedTest(2)
  void aPeerAndAMock(TestScope t) {
    when(greeter.greet()).thenReturn("mock");
    prices.server(t).enqueue(Reply.text(200, "3"));
    assertThat(get("/offer").asString()).isEqualTo("mock 3");
    assertThat(prices.server(t).requests()).singleElement().asString().contains("/v1/tea");
  }

  @RepeatedTest(2)
  void aSecondDataSourceIsAnotherDatabase() throws SQLException {
    assertThat(first(audit, "SELECT to_regclass('note')")).isNull();
    try (Connection connection = audit.getConnection()) {
      connection.createStatement().execute("CREATE TABLE note ()");
    }
  }

  @Test
  void whatDevServicesWouldHavePreparedIsThere(TestScope t) throws Exception {
    assertThat(first(db.dataSource(t), "TABLE extra.origin")).isEqualTo("script");
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers(t)))) {
      assertThat(
              admin
                  .describeTopics(List.of("notes"))
                  .allTopicNames()
                  .get()
                  .get("notes")
                  .partitions())
          .hasSize(3);
    }
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class WithItsOwnRows {
    @BeforeAll
    void write() {
      notes.add("nested");
    }

    @RepeatedTest(2)
    void eachTestStartsFromThem(TestScope t) {
      notes.add("own");
      assertThat(notes.all()).containsExactly("seed", "start", "nested", "own");
      assertThat(db.changes(t).inserted("note")).hasSize(1);
    }
  }
}
