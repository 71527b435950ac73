package example.lanes;

import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.listener.ChannelTopic;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;
import reactor.core.publisher.Flux;

/** An application that can be made to write a row in every way that applications do. */
@SpringBootConfiguration
@EnableAutoConfiguration(exclude = R2dbcAutoConfiguration.class)
@EnableScheduling
@RestController
@Import({Marks.Sockets.class, Marks.Management.class})
class Marks implements AutoCloseable {
  final Queue<String> forTheScheduler = new ConcurrentLinkedQueue<>();
  final Queue<Throwable> errors = new ConcurrentLinkedQueue<>();
  private final BlockingQueue<String> jobs = new LinkedBlockingQueue<>();
  private final Thread runner = new Thread(this::runJobs);
  private final JdbcTemplate jdbc;
  private final ConnectionFactory reactive;

  Marks(JdbcTemplate jdbc, @Value("${marks.r2dbc}") String url) {
    this.jdbc = jdbc;
    this.reactive = ConnectionFactories.get(url);
  }

  @GetMapping("/mark/{text}")
  String write(@PathVariable("text") String text) {
    jdbc.update("INSERT INTO mark VALUES (?)", text);
    return text;
  }

  void writeReactively(String text) {
    Flux.usingWhen(
            reactive.create(),
            connection ->
                Flux.from(
                        connection
                            .createStatement("INSERT INTO mark VALUES ($1)")
                            .bind(0, text)
                            .execute())
                    .flatMap(result -> result.getRowsUpdated()),
            connection -> connection.close())
        .blockLast();
  }

  void toOutbox(String text) {
    jdbc.update("INSERT INTO outbox VALUES (?)", text);
  }

  List<String> all() {
    return jdbc.queryForList("SELECT text FROM mark", String.class);
  }

  @Scheduled(fixedDelay = 10)
  void poll() {
    try {
      jdbc.update(
          "WITH sent AS (DELETE FROM outbox RETURNING text) INSERT INTO mark SELECT text FROM"
              + " sent");
      Optional.ofNullable(forTheScheduler.poll()).ifPresent(this::write);
    } catch (RuntimeException e) {
      errors.add(e);
    }
  }

  /** Its runner starts at first use. */
  synchronized void queue(String job) {
    jobs.add(job);
    if (runner.getState() == Thread.State.NEW) {
      runner.start();
    }
  }

  private void runJobs() {
    try {
      while (true) {
        write(jobs.take());
      }
    } catch (InterruptedException | RuntimeException e) {
      errors.add(e);
    }
  }

  @KafkaListener(topics = "marks", groupId = "marks")
  void hear(String text) {
    write(text);
  }

  @Bean
  RedisMessageListenerContainer redisListener(RedisConnectionFactory connections) {
    RedisMessageListenerContainer container = new RedisMessageListenerContainer();
    container.setConnectionFactory(connections);
    container.addMessageListener(
        (message, pattern) -> write(message.toString()), new ChannelTopic("marks"));
    return container;
  }

  @Override
  public void close() {
    runner.interrupt();
  }

  @EnableWebSocket
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  static class Sockets extends TextWebSocketHandler implements WebSocketConfigurer {
    @Autowired Marks marks;

    @Override
    public void registerWebSocketHandlers(WebSocketHandlerRegistry handlers) {
      handlers.addHandler(this, "/socket");
    }

    @Override
    protected void handleTextMessage(WebSocketSession session, TextMessage message) {
      marks.write(message.getPayload());
    }
  }

  @Endpoint(id = "mark")
  static class Management {
    @Autowired Marks marks;

    @ReadOperation
    public String write(@Selector String text) {
      return marks.write(text);
    }
  }
}
