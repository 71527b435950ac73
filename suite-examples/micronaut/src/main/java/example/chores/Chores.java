package example.chores;

import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** The list of chores. */
@Controller("/chores")
@ExecuteOn(TaskExecutors.BLOCKING)
class Chores {
  private final ChoreRepository chores;
  private final Weather weather;

  Chores(ChoreRepository chores, Weather weather) {
    this.chores = chores;
    this.weather = weather;
  }

  @Get
  long count() {
    return chores.count();
  }

  @Post
  void add(@Body String title) {
    chores.save(new Chore(null, title));
  }

  @Post("/plan")
  void plan() {
    add(weather.today().equals("dry") ? "water the beans" : "close the shed");
  }
}
