package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** An application with one table and no auto-configuration, which starts in a moment. */
class Small implements AutoCloseable {
  static final AtomicInteger STARTS = new AtomicInteger();
  static final Set<Small> RUNNING = ConcurrentHashMap.newKeySet();

  @Autowired ApplicationContext context;

  Small() {
    STARTS.incrementAndGet();
    RUNNING.add(this);
  }

  @Bean
  static DataSource dataSource(@Value("${spring.datasource.url}") String url) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(url);
    return pool;
  }

  @Bean
  static JdbcTemplate jdbc(DataSource source) {
    JdbcTemplate jdbc = new JdbcTemplate(source);
    jdbc.execute("CREATE TABLE item (name text, id serial)");
    return jdbc;
  }

  @Bean
  static ThreadPoolTaskScheduler scheduler() {
    ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
    scheduler.setPoolSize(3);
    return scheduler;
  }

  JdbcTemplate sql() {
    return context.getBean(JdbcTemplate.class);
  }

  int add(String name) {
    return sql().queryForObject("INSERT INTO item VALUES (?) RETURNING id", Integer.class, name);
  }

  List<String> items() {
    return sql().queryForList("SELECT name FROM item ORDER BY id", String.class);
  }

  @Override
  public void close() {
    RUNNING.remove(this);
  }

  /** The base of its tests. */
  @SpringBootTest(classes = Small.class)
  @Sandbox
  abstract static class Tests {
    static Postgres db;
    @Autowired Small small;

    void addsOnlyItsOwn(String... before) {
      String own = UUID.randomUUID().toString();
      assertThat(small.add(own)).isEqualTo(before.length + 1);
      assertThat(small.items())
          .hasSize(before.length + 1)
          .endsWith(own)
          .containsAll(List.of(before));
    }

    static void meet(CyclicBarrier all) throws Exception {
      all.await(1, TimeUnit.MINUTES);
    }
  }
}
