package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.AfterSuite;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.Sandboxed;
import dev.ensuite.helpers.spring.Sandboxes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;

/** A user's own helper in the sandbox, and contexts that do not start. */
class MembersTest {
  static final List<String> EVENTS = new CopyOnWriteArrayList<>();

  /** Gives each test its own list of sent mail. */
  static class Mail implements Sandboxed, BeforeSuite, BeforeTest, AfterSuite {
    final Key<List<String>> sent = Key.named("sent mail");

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      EVENTS.add("start");
      return ctx;
    }

    @Override
    public Map<String, String> properties(Context ctx, TestScope application) {
      return Map.of("mail.host", "sandboxed");
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      return ctx.with(sent, new CopyOnWriteArrayList<>());
    }

    @Override
    public Object route(Object bean, String name) {
      return bean instanceof Mailer
          ? (Mailer) text -> Sandboxes.current(this).context().get(sent).add(text)
          : bean;
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) {
      EVENTS.add("stop");
    }
  }

  interface Mailer {
    void send(String text);
  }

  static class Mailing {
    @Bean
    Mailer mailer(@Value("${mail.host}") String host) {
      EVENTS.add(host);
      return text -> EVENTS.add("really sent");
    }
  }

  @SpringBootTest(classes = Mailing.class)
  @Sandbox
  static class Joined {
    Mail mail;
    @Autowired Mailer mailer;

    @RepeatedTest(4)
    void test(TestScope t) throws Exception {
      mailer.send(t.name());
      assertThat(t.context().get(mail.sent)).containsExactly(t.name());
    }
  }

  @Sandbox(shared = true)
  static class JoinedOnce extends Joined {}

  @Sandbox(shared = true)
  static class JoinedAgain extends Joined {}

  @BeforeEach
  void forget() {
    EVENTS.clear();
  }

  @Test
  void aHelperOfOnesOwnLivesWithTheContext() throws Exception {
    Launch.of(4, JoinedOnce.class, JoinedAgain.class).assertPasses(8);

    assertThat(EVENTS).containsExactly("start", "sandboxed", "stop");
  }

  static class OnAnyThread extends Joined {
    static final CyclicBarrier BOTH = new CyclicBarrier(2);

    @Override
    @RepeatedTest(2)
    void test(TestScope t) throws Exception {
      BOTH.await(1, TimeUnit.MINUTES);
      ForkJoinPool.commonPool().submit(() -> mailer.send(t.name())).get();

      assertThat(t.context().get(mail.sent)).containsExactly(t.name());
    }
  }

  @Test
  void itsStandInKnowsItsLaneOnAnyThread() throws Exception {
    Launch.of(4, OnAnyThread.class).assertPasses(2);

    assertThat(EVENTS).filteredOn("start"::equals).hasSize(2);
  }

  /** Writes a row for each test, in whichever database it is given. */
  static class Seeder implements Sandboxed, BeforeTest {
    Postgres db;

    @Override
    public Map<String, String> properties(Context ctx, TestScope application) {
      return Map.of();
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      new JdbcTemplate(db.dataSource(t)).update("INSERT INTO item VALUES ('seeded')");
      return ctx;
    }
  }

  @Test
  void aHelpersNullFieldGetsTheApplicationsOwnService() throws Exception {
    Launch.of(1, SeededFirst.class, SeededLast.class).assertPasses(2);
  }

  @SpringBootTest(classes = Small.class)
  @Sandbox
  abstract static class Seeded {
    Seeder seeder;
    @Autowired Small small;

    @Test
    void test() {
      assertThat(small.items()).containsExactly("seeded");
    }
  }

  static class SeededFirst extends Seeded {
    Postgres db;
  }

  static class SeededLast extends Seeded {
    static Postgres db = new Postgres().locale("en-US");
  }

  /** A stranger's service, which knows no framework. */
  static class Directory implements Addressable {
    @Override
    public String kind() {
      return "ldap";
    }

    @Override
    public ServiceAddress serviceAddress(TestScope t) {
      return ServiceAddress.of("ldap://127.0.0.1:389").property("mail.host", "described");
    }
  }

  @SpringBootTest(classes = Mailing.class, properties = "mail.host=production")
  @Sandbox
  static class Described {
    Directory directory;

    @Test
    void test(@Value("${mail.host}") String host) {
      assertThat(host).isEqualTo("described");
    }
  }

  @Test
  void aServiceThatNeedsOnlyPropertiesDescribesItself() throws Exception {
    Launch.of(1, Described.class).assertPasses(1);
  }

  static class Failing {
    @Bean
    String broken() {
      EVENTS.add("tried");
      throw new IllegalStateException("no licence key");
    }
  }

  @SpringBootTest(classes = {Mailing.class, Failing.class})
  static class Broken extends Joined {
    Postgres db;
  }

  static class BrokenOnce extends Broken {}

  static class BrokenAgain extends Broken {}

  @Test
  void aContextThatFailsIsTriedOnceAndLeavesNothing() throws Exception {
    Launch run = Launch.of(1, BrokenOnce.class, BrokenAgain.class, Joined.class);

    assertThat(run.failures()).hasSize(8).allMatch(failure -> failure.contains("no licence key"));
    assertThat(EVENTS)
        .containsExactly("start", "sandboxed", "tried", "stop", "start", "sandboxed", "stop");
  }

  @SpringBootTest(classes = Mailing.class)
  static class NotStatic extends Joined {
    Postgres db = new Postgres().migrate("plain.sql");
  }

  @SpringBootTest(classes = Mailing.class)
  static class NoPeer extends Joined {
    @Peer("prices.url")
    Redis prices;
  }

  @Test
  void mistakenFieldsAreNamed() throws Exception {
    assertThat(Launch.of(1, NotStatic.class).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.contains("Make it static"));
    assertThat(Launch.of(1, NoPeer.class).failures())
        .isNotEmpty()
        .allMatch(failure -> failure.contains("NoPeer.prices needs an HttpMock"));
  }
}
