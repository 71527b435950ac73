package example.adopted;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The whole application. */
@SpringBootApplication
public class Library {
  private final JdbcClient sql;

  Library(JdbcClient sql) {
    this.sql = sql;
  }

  void add(String title) {
    sql.sql("INSERT INTO book (title) VALUES (?)").param(title).update();
  }

  List<@Nullable String> titles() {
    return sql.sql("SELECT title FROM book ORDER BY id").query(String.class).list();
  }
}
