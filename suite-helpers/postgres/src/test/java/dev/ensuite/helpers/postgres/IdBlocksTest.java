package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Body;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.TableGenerator;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** Hibernate's generators, in a factory that outlives the tests. */
@TestSuite(parallel = true)
class IdBlocksTest {
  @Entity(name = "Ticket")
  static class Ticket {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Voucher")
  static class Voucher {
    @Id
    @GeneratedValue(strategy = GenerationType.TABLE, generator = "ids")
    @TableGenerator(name = "ids", table = "id_gen", pkColumnName = "kind", valueColumnName = "last")
    Long id;
  }

  final Postgres db =
      new Postgres()
          .migrate(Db.ITEMS)
          .migrate(
              "tickets",
              source ->
                  run(
                      source,
                      "CREATE SEQUENCE ticket_seq INCREMENT 50; CREATE TABLE ticket (id int8"
                          + " PRIMARY KEY); CREATE TABLE voucher (id int8 PRIMARY KEY); CREATE"
                          + " TABLE id_gen (kind text PRIMARY KEY, last int8)"));

  private static SessionFactory factory(TestScope t, String key, Object database) {
    Configuration configuration =
        new Configuration().addAnnotatedClass(Ticket.class).addAnnotatedClass(Voucher.class);
    configuration.getProperties().put("hibernate.connection." + key, database);
    return t.manage(configuration.buildSessionFactory());
  }

  private static void save(SessionFactory factory, int count, boolean vouchers) {
    factory.inTransaction(
        session -> {
          for (int i = 0; i < count; i++) {
            session.persist(new Ticket());
            if (vouchers) {
              session.persist(new Voucher());
            }
          }
        });
  }

  @Test
  void noBlockComesTwiceAndEverythingElseGoesBack(TestGroup t) {
    for (String key : List.of("url", "datasource")) {
      t.parallelGroup(
          key,
          g -> {
            SessionFactory factory =
                factory(g, key, key.equals("url") ? db.jdbcUrl(g) : db.dataSource(g));
            save(factory, 3, true);
            for (int i = 0; i < 6; i++) {
              boolean replaces = i == 2 && key.equals("datasource");
              g.run(
                  "saves",
                  s -> {
                    save(factory, 70, true);
                    add(db.dataSource(s), "next");
                    assertThat(
                            run(
                                db.dataSource(s),
                                "SELECT count(*) FROM ticket; SELECT count(*) FROM voucher; SELECT"
                                    + " max(id) FROM items"))
                        .containsExactly("73", "73", "2");
                    run(db.dataSource(s), replaces ? "ALTER TABLE items DROP name" : "");
                  });
            }
          });
    }
  }

  @Entity(name = "Stamp")
  static class Stamp {
    @Id @GeneratedValue Long id;
  }

  @Test
  void norWithHiLo(TestGroup t) throws SQLException {
    run(db.dataSource(t), "CREATE SEQUENCE stamp_seq; CREATE TABLE stamp (id int8 PRIMARY KEY)");
    SessionFactory factory =
        t.manage(
            new Configuration()
                .addAnnotatedClass(Stamp.class)
                .setProperty("hibernate.connection.url", db.jdbcUrl(t))
                .setProperty("hibernate.id.optimizer.pooled.preferred", "hilo")
                .buildSessionFactory());
    for (int i = 0; i < 4; i++) {
      t.run(
          "saves",
          s -> {
            factory.inTransaction(
                session -> Stream.generate(Stamp::new).limit(70).forEach(session::persist));
            assertThat(run(db.dataSource(s), "SELECT count(*) FROM stamp")).containsExactly("70");
          });
    }
  }

  @Test
  void norWhereTheApplicationIsGivenEachTestsOwnDatabase(TestGroup t) {
    db.jdbcUrl(t);
    ThreadLocal<DataSource> own = ThreadLocal.withInitial(() -> db.dataSource(t));
    Object routing =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {DataSource.class},
            (self, method, arguments) -> method.invoke(own.get(), arguments));
    SessionFactory factory = factory(t, "datasource", routing);
    for (int i = 0; i < 12; i++) {
      Body<TestScope> saves =
          s -> {
            own.set(db.dataSource(s));
            save(factory, 70, false);
            assertThat(run(db.dataSource(s), "SELECT count(*) FROM ticket")).containsExactly("70");
          };
      if (i < 4) {
        t.run("serial", saves);
      } else {
        t.parallel("parallel", saves);
      }
    }
  }

  @Test
  void withoutSuchAnApplicationTheSequenceGoesBack(TestGroup t) throws SQLException {
    add(db.dataSource(t), "seeded");
    for (int i = 0; i < 2; i++) {
      t.run(
          "own factory",
          s -> {
            save(factory(s, "datasource", db.dataSource(s)), 1, true);
            assertThat(run(db.dataSource(s), "TABLE ticket; TABLE voucher"))
                .containsExactly("1", "1");
          });
    }
  }
}
