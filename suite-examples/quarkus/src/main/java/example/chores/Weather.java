package example.chores;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.rest.client.inject.RegisterRestClient;

/** Another team's application. */
@RegisterRestClient(configKey = "weather")
public interface Weather {
  @GET
  @Path("/today")
  String today();
}
