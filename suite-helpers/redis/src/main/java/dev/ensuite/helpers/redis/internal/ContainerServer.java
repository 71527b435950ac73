package dev.ensuite.helpers.redis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.DeclaredContainer;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Optional;
import java.util.regex.Pattern;

/** A declared container, which its clients reach with the declared password. */
record ContainerServer(String host, int port, String password) implements Server {
  static final int PORT = 6379;

  static ContainerServer of(DeclaredContainer container) {
    String command =
        String.join(" ", container.command()) + " " + container.variable("REDIS_ARGS").orElse("");
    String password =
        Pattern.compile("--requirepass\\s+(\\S+)")
            .matcher(command)
            .results()
            .map(found -> found.group(1))
            .findFirst()
            .or(() -> container.variable("REDIS_PASSWORD"))
            .orElse("");
    return new ContainerServer(container.host(), container.mapped(PORT), password);
  }

  @Override
  public Optional<URI> declaredLogin() {
    String login =
        password.isEmpty()
            ? ""
            : ":" + URLEncoder.encode(password, UTF_8).replace("+", "%20") + "@";
    return Optional.of(URI.create("redis://" + login + address()));
  }

  @Override
  public String address() {
    return host + ":" + port;
  }

  @Override
  public Resp connect() throws IOException {
    Resp redis = new Resp(host, port);
    try {
      if (!password.isEmpty()) {
        redis.call("AUTH", new String(password.getBytes(UTF_8), ISO_8859_1));
      }
      return redis;
    } catch (IOException e) {
      redis.close();
      throw e;
    }
  }

  @Override
  public boolean isUp() {
    return true;
  }

  @Override
  public String lastWords() {
    return ", in the container at " + address();
  }

  @Override
  public void stop() {}
}
