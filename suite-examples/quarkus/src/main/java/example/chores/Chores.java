package example.chores;

import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.rest.client.inject.RestClient;

/** The list of chores. */
@Path("/chores")
public class Chores {
  private final Weather weather;

  Chores(@RestClient Weather weather) {
    this.weather = weather;
  }

  @GET
  public long count() {
    return Chore.count();
  }

  @POST
  @Transactional
  public void add(String title) {
    Chore chore = new Chore();
    chore.title = title;
    chore.persist();
  }

  @POST
  @Path("/plan")
  public void plan() {
    add(weather.today().equals("dry") ? "water the beans" : "close the shed");
  }
}
