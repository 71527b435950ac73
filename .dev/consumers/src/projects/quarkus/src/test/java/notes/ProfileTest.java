package notes;

import dev.ensuite.helpers.quarkus.Sandbox;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import java.util.Map;

@Sandbox
@QuarkusTest
@TestProfile(ProfileTest.Named.class)
class ProfileTest extends Clean {
  public static class Named implements QuarkusTestProfile {
    @Override
    public Map<String, String> getConfigOverrides() {
      String server = "127.0.0.1:" + System.getProperty("named.port", "1");
      return Map.of(
          "quarkus.datasource.jdbc.url",
          "jdbc:postgresql://" + server + "/notes",
          "quarkus.redis.hosts",
          "redis://" + server,
          "mp.messaging.incoming.posted.bootstrap.servers",
          server,
          "kafka.bootstrap.servers",
          server);
    }
  }
}
