package alone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.Redis;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;

class RedisTest {
  Redis cache;

  @Test
  void works(TestScope t) throws IOException {
    URI uri = cache.uri(t);
    Socket socket = t.manage(new Socket(uri.getHost(), uri.getPort()));
    socket
        .getOutputStream()
        .write(("AUTH " + uri.getUserInfo().replace(':', ' ') + "\r\n").getBytes(UTF_8));
    t.check(() -> socket.getInputStream().read() == '+');
  }
}
