package dev.ensuite.helpers.redis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A running server that the user has named. It must be empty, since tests empty it. A named
 * connection keeps other runs out, and a user that cannot log in marks its keys as a run's own.
 */
public record BorrowedServer(URI url, Resp claim) implements Server {
  public static final String SETTING = "ensuite.redis.url";

  private static final String MARK = "ensuite-run";
  private static final Pattern CLAIMS = Pattern.compile("(?m)^id=(\\d+) .* name=" + MARK + " ");
  private static final int DEFAULT_PORT = 6379;

  /** Returns nothing while another run or scope has it. */
  public static Optional<BorrowedServer> claim(URI url) throws IOException {
    Resp redis = null;
    try {
      redis = connect(url);
      List<Object> said =
          redis.pipeline(List.of(List.of("CLIENT", "SETNAME", MARK), List.of("CLIENT", "LIST")));
      // Two that come at once both give way, and try again.
      if (CLAIMS.matcher((String) said.get(1)).results().count() > 1) {
        redis.close();
        return Optional.empty();
      }
      prepare(redis);
      return Optional.of(new BorrowedServer(url, redis));
    } catch (IOException e) {
      if (redis != null) {
        redis.close();
      }
      throw new IOException(
          "Cannot use the server at "
              + address(url)
              + ", from "
              + SETTING
              + ": "
              + e.getMessage()
              + ". It takes an empty Redis or Valkey, 6.2 or later, and a login that may run ACL"
              + " and CONFIG.",
          e);
    }
  }

  private static void prepare(Resp redis) throws IOException {
    List<?> users = (List<?>) redis.call("ACL", "USERS");
    if (!users.contains(MARK) && !Counters.read(redis).databases().isEmpty()) {
      throw new IOException("it has keys, which the tests would delete");
    }
    for (Object user : users) {
      if (user.toString().startsWith(USER_PREFIX)) {
        redis.call("ACL", "DELUSER", user.toString()); // a killed run's
      }
    }
    redis.pipeline(List.of(List.of("ACL", "SETUSER", MARK, "off"), List.of("FLUSHALL")));
  }

  private static int port(URI url) {
    return url.getPort() < 0 ? DEFAULT_PORT : url.getPort();
  }

  static String address(URI url) {
    return url.getHost() + ":" + port(url);
  }

  private static Resp connect(URI url) throws IOException {
    Resp redis = new Resp(url.getHost(), port(url));
    if (url.getUserInfo() == null) {
      return redis;
    }
    String[] login = new String(url.getUserInfo().getBytes(UTF_8), ISO_8859_1).split(":", 2);
    return redis.loggedIn(
        login.length == 1 || login[0].isEmpty() ? "default" : login[0], login[login.length - 1]);
  }

  @Override
  public String address() {
    return address(url);
  }

  @Override
  public Resp connect() throws IOException {
    return connect(url);
  }

  @Override
  public boolean isUp() {
    return true;
  }

  @Override
  public String lastWords() {
    return ", at " + address();
  }

  /** If it could not be emptied, the mark stays, and its next user does that. */
  @Override
  public void stop() throws IOException {
    try (claim;
        Resp redis = connect()) {
      if (Counters.read(redis).databases().isEmpty()) {
        redis.call("ACL", "DELUSER", MARK);
      }
    }
  }
}
