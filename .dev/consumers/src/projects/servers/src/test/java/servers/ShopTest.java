package servers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.spring.Sandbox;
import jakarta.persistence.EntityManager;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.TestInstance;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

@SpringBootTest(
    properties = {
      "spring.datasource.url=jdbc:mysql://127.0.0.1:1/shop",
      "spring.jpa.database-platform=org.hibernate.dialect.MySQLDialect",
      "spring.jpa.hibernate.ddl-auto=create",
      "spring.kafka.streams.application-id=shop",
      "logging.level.root=off"
    })
@Sandbox
class ShopTest {
  @Autowired Shop shop;
  @Autowired JdbcTemplate jdbc;
  @Autowired EntityManager entities;
  @Autowired TransactionTemplate transactions;

  MariaDb db;
  Kafka kafka;

  @BeforeEach
  void nothingOfAnEarlierTestHasBeenHeardSince() {
    shop.heard.clear();
  }

  @RepeatedTest(2)
  void aJsonFieldIsSaved() {
    Shop.Member member = new Shop.Member();
    transactions.executeWithoutResult(status -> entities.persist(member));
    assertThat(entities.find(Shop.Member.class, member.id).settings).containsEntry("theme", "dark");
    assertThat(jdbc.queryForObject("SELECT count(*) FROM shop.member", Integer.class)).isOne();
    assertThat(jdbc.queryForObject("SELECT version()", String.class))
        .contains(System.getProperty("server"));
  }

  private String visit(TestScope t) {
    kafka.send(t, "visits", "home", "seen");
    return kafka.await(t, "totals", 1).get(0).value();
  }

  @RepeatedTest(3)
  void eachTestCountsFromOne(TestScope t) {
    assertThat(visit(t)).isEqualTo("1");
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class AfterAVisit {
    @BeforeAll
    void theClassVisits(TestScope t) {
      kafka.send(t, "visits", "home", "seen");
    }

    @RepeatedTest(2)
    void eachTestCountsOnFromThere(TestScope t) {
      assertThat(visit(t)).isEqualTo("2");
    }
  }

  @RepeatedTest(2)
  void aRecordOnARetryTopicStaysWithItsTest(TestScope t) {
    kafka.send(t, "payments", "1", t.name());
    assertThat(kafka.await(t, "payments-retry", 1)).hasSize(1);
    assertThat(shop.heard).containsExactly(t.name());
  }

  @RepeatedTest(2)
  void aListenerThatSleepsBeforeItsNextTryServesTheNextTest(TestScope t) {
    kafka.send(t, "parcels", "1", t.name());
    org.awaitility.Awaitility.await()
        .untilAsserted(() -> assertThat(shop.heard).containsExactly(t.name()));
  }
}
