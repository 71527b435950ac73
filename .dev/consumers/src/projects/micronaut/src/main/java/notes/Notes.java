package notes;

import io.lettuce.core.api.StatefulRedisConnection;
import io.micronaut.cache.annotation.Cacheable;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.Async;
import io.micronaut.scheduling.annotation.ExecuteOn;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

@Controller
@ExecuteOn(TaskExecutors.BLOCKING)
public class Notes {
  @Inject EntityManager entities;
  @Inject StatefulRedisConnection<String, String> redis;
  @Inject Greeter greeter;
  @Inject Clients.Prices prices;

  @Get("/add/{body}")
  @Transactional
  public long add(String body) {
    Note note = new Note();
    note.body = body;
    entities.persist(note);
    return note.id;
  }

  @Async
  public void addLater(String body) {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
    add(body);
  }

  @Transactional
  public List<String> all() {
    return entities.createQuery("select body from Note order by id", String.class).getResultList();
  }

  @Transactional
  public String rename(long id, String body) {
    Note note = entities.find(Note.class, id);
    String old = note.body;
    note.body = body;
    return old;
  }

  @Cacheable("count")
  public int cachedCount() {
    return all().size();
  }

  public long visit() {
    return redis.sync().incr("visits");
  }

  @Get("/offer")
  public String offer() {
    return greeter.greet() + " " + prices.tea();
  }
}
