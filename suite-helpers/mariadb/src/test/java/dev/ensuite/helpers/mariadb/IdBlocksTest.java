package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

class IdBlocksTest {
  MariaDb db;

  @Entity(name = "note")
  static class Note {
    @Id @GeneratedValue Long id;
  }

  @Test
  void anApplicationNeverGetsABlockTwice(TestGroup t) {
    SessionFactory application =
        t.manage(
            new Configuration()
                .addAnnotatedClass(Note.class)
                .setProperty("hibernate.connection.url", db.jdbcUrl(t))
                .setProperty("hibernate.hbm2ddl.auto", "create-only")
                .buildSessionFactory());
    Set<String> blocks = ConcurrentHashMap.newKeySet();
    for (int i = 0; i < 4; i++) {
      t.run(
          "serial",
          s -> {
            application.inTransaction(
                session -> IntStream.range(0, 70).forEach(n -> session.persist(new Note())));
            assertThat(Db.run(db.dataSource(s), "SELECT id FROM note"))
                .hasSize(70)
                .allMatch(blocks::add);
          });
      t.parallel(
          "copy",
          s ->
              assertThat(
                      Db.run(
                          db.dataSource(s),
                          Db.MYSQL
                              ? "SELECT next_val + 1 FROM note_SEQ"
                              : "SELECT nextval(note_SEQ)"))
                  .allMatch(blocks::add));
    }
  }
}
