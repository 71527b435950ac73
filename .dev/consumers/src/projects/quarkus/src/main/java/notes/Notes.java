package notes;

import io.quarkus.cache.CacheResult;
import io.quarkus.redis.datasource.RedisDataSource;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Blocking;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.reactive.messaging.Channel;
import org.eclipse.microprofile.reactive.messaging.Emitter;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.rest.client.inject.RestClient;

@Path("/")
@ApplicationScoped
public class Notes {
  @Inject RedisDataSource redis;
  @Inject Greeter greeter;
  @RestClient Prices prices;

  @Channel("post")
  Emitter<String> post;

  void start(@Observes StartupEvent event) {
    add("start");
    visit();
  }

  @POST
  @Transactional
  public long add(String body) {
    Note note = new Note();
    note.body = body;
    note.persist();
    return note.id;
  }

  @Incoming("posted")
  @Blocking
  public void receive(String body) {
    add(body);
  }

  public void post(String body) {
    post.send(body).toCompletableFuture().join();
  }

  @Transactional
  public List<String> all() {
    return Note.<Note>list("order by id").stream().map(note -> note.body).toList();
  }

  @Transactional
  public String rename(long id, String body) {
    Note note = Note.findById(id);
    String old = note.body;
    note.body = body;
    return old;
  }

  @CacheResult(cacheName = "count")
  public int cachedCount() {
    return all().size();
  }

  public long visit() {
    return redis.value(Long.class).incr("visits");
  }

  @GET
  @Path("/offer")
  public String offer() {
    return greeter.greet() + " " + prices.tea();
  }
}
