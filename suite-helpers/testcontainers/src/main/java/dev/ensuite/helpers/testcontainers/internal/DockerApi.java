package dev.ensuite.helpers.testcontainers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Ensuite;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.json.internal.Binding;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;

/**
 * The calls of Docker's API that Testcontainers makes, on loopback. It answers only this JVM's
 * Testcontainers, which sends a random id with each call.
 */
final class DockerApi {
  static final String HOST = "127.0.0.1";

  private static final Pattern CONTAINER = Pattern.compile("(\\w+) /containers/([^/]+)(/\\w+)?");
  private static final Pattern EXECUTION = Pattern.compile("\\w+ /exec/([^/]+)/(start|json)");
  private static final String ARCHITECTURE = "amd64";

  private static @Nullable URI address;
  private static volatile boolean inUse;

  private final TestScope owner = Ensuite.lastingScope(Mode::setting);
  private final Map<String, StandIn> containers = new ConcurrentHashMap<>();
  private final Map<String, String> outputs = new ConcurrentHashMap<>();

  private DockerApi() {}

  static synchronized URI address() {
    if (address == null) {
      // The server's own thread is a daemon only if the one that starts it is.
      address =
          Actions.unchecked(
              "Cannot open a port on loopback",
              () -> Background.THREADS.submit(DockerApi::start).get());
    }
    return address;
  }

  static boolean isInUse() {
    return inUse;
  }

  private static URI start() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(HOST, 0), 0);
    server.createContext("/", new DockerApi()::handle);
    server.setExecutor(Background.THREADS);
    server.start();
    return URI.create("tcp://" + HOST + ":" + server.getAddress().getPort());
  }

  private void handle(HttpExchange call) throws IOException {
    try (call) {
      // Without it, each answer on a kept connection waits 40 ms for an acknowledgement.
      call.getResponseHeaders().set("Connection", "close");
      if (!DockerClientFactory.SESSION_ID.equals(call.getRequestHeaders().getFirst("x-tc-sid"))) {
        send(call, 403, "This is for the Testcontainers of one JVM.");
        return;
      }
      inUse = true;
      try {
        route(
            call,
            call.getRequestMethod()
                + " "
                + call.getRequestURI().getPath().replaceFirst("^/v[\\d.]+", ""));
      } catch (Exception | AssertionError e) {
        // Testcontainers would try again after a 500.
        send(call, 400, Objects.requireNonNullElse(e.getMessage(), e.toString()));
      }
    }
  }

  private void route(HttpExchange call, String line) throws Exception {
    Matcher container = CONTAINER.matcher(line);
    Matcher execution = EXECUTION.matcher(line);
    switch (line) {
      case "GET /_ping", "HEAD /_ping" -> send(call, 200, "OK");
      case "GET /info" ->
          send(
              call,
              200,
              Map.of(
                  "OSType",
                  "linux",
                  "OperatingSystem",
                  "Ensuite",
                  "ServerVersion",
                  "28.0.0",
                  "MemTotal",
                  Runtime.getRuntime().maxMemory()));
      case "GET /version" ->
          send(
              call,
              200,
              Map.of(
                  "Version", "28.0.0", "ApiVersion", "1.48", "Os", "linux", "Arch", ARCHITECTURE));
      case "GET /images/json", "GET /networks" -> send(call, 200, List.of());
      case "POST /images/create" ->
          send(call, 200, Map.of("status", "Status: Image is up to date"));
      case "POST /networks/create" -> send(call, 201, Map.of("Id", Machine.password()));
      case "GET /containers/json" -> send(call, 200, list(call));
      case "POST /containers/create" -> {
        StandIn made = new StandIn(body(call));
        containers.put(made.id(), made);
        send(call, 201, Map.of("Id", made.id()));
      }
      default -> {
        if (container.matches()) {
          route(
              call,
              containers.get(container.group(2)),
              container.group(1) + " " + Objects.toString(container.group(3), ""));
        } else if (execution.matches() && execution.group(2).equals("start")) {
          stream(call, List.of(Objects.requireNonNullElse(outputs.remove(execution.group(1)), "")));
        } else if (execution.matches()) {
          send(call, 200, Map.of("Running", false, "ExitCode", 0));
        } else if (line.matches("GET /images/.*/json")) {
          // Every image is there, so that one which cannot be served fails by name, and without a
          // pull's retries.
          send(
              call,
              200,
              Map.of(
                  "Id",
                  "sha256:0",
                  "Created",
                  Instant.now().toString(),
                  "Architecture",
                  ARCHITECTURE,
                  "Os",
                  "linux"));
        } else if (line.matches("DELETE /networks/.*|POST /networks/.*/(dis)?connect")) {
          send(call, 200, Map.of());
        } else {
          throw new Refusal(
              line.equals("POST /build") ? "build an image" : "answer Docker's call " + line);
        }
      }
    }
  }

  private void route(HttpExchange call, @Nullable StandIn container, String action)
      throws Exception {
    if (container == null) {
      send(call, 404, "No such container");
      return;
    }
    switch (action) {
      case "GET /json" -> send(call, 200, container.inspect());
      case "GET /logs" -> {
        stream(call, container.output().stream().map(line -> line + "\n").toList());
        if (parameter(call, "follow").matches("1|true")) {
          container.awaitStop();
        }
      }
      case "POST /exec" -> {
        String id = Machine.password();
        outputs.put(id, container.run(Declaration.texts(body(call).get("Cmd"))));
        send(call, 201, Map.of("Id", id));
      }
      default -> {
        change(call, container, action);
        call.sendResponseHeaders(204, -1);
      }
    }
  }

  private void change(HttpExchange call, StandIn container, String action) throws Exception {
    switch (action) {
      case "PUT /archive" ->
          container.receive(
              parameter(call, "path"),
              new ByteArrayInputStream(call.getRequestBody().readAllBytes()));
      case "POST /start" -> container.start(owner);
      case "POST /kill", "POST /stop" -> container.stop();
      case "DELETE " -> {
        containers.remove(container.id());
        container.stop();
      }
      default -> throw container.refusal("Docker's call " + action);
    }
  }

  /** A filter asks for a container to reuse, or for what to reap. */
  private List<Map<String, Object>> list(HttpExchange call) throws IOException {
    String filters = parameter(call, "filters");
    Map<?, ?> wanted =
        filters.isEmpty()
            ? Map.of()
            : requireNonNull(Binding.BODY.read(filters.getBytes(UTF_8), Map.class));
    return containers.values().stream()
        .filter(StandIn::isRunning)
        .filter(
            container ->
                Declaration.texts(wanted.get("label")).stream()
                    .map(label -> label.split("=", 2))
                    .allMatch(
                        label ->
                            label.length == 1
                                ? container.labels().containsKey(label[0])
                                : label[1].equals(container.labels().get(label[0]))))
        .map(StandIn::summary)
        .toList();
  }

  private static String parameter(HttpExchange call, String name) {
    return Stream.of(Objects.toString(call.getRequestURI().getRawQuery(), "").split("&", -1))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse("");
  }

  private static Map<?, ?> body(HttpExchange call) throws IOException {
    return requireNonNull(Binding.BODY.read(call.getRequestBody().readAllBytes(), Map.class));
  }

  private static void send(HttpExchange call, int status, Object answer) throws IOException {
    call.getRequestBody().transferTo(OutputStream.nullOutputStream());
    byte[] bytes =
        (answer instanceof String text ? text : Binding.BODY.write(answer)).getBytes(UTF_8);
    call.getResponseHeaders()
        .set("Content-Type", answer instanceof String ? "text/plain" : "application/json");
    call.sendResponseHeaders(status, bytes.length);
    call.getResponseBody().write(bytes);
  }

  /** Each text is one frame of standard output. */
  private static void stream(HttpExchange call, List<String> texts) throws IOException {
    call.getRequestBody().transferTo(OutputStream.nullOutputStream());
    call.getResponseHeaders().set("Content-Type", "application/vnd.docker.multiplexed-stream");
    call.sendResponseHeaders(200, 0);
    for (String text : texts) {
      byte[] bytes = text.getBytes(UTF_8);
      if (bytes.length > 0) {
        call.getResponseBody()
            .write(
                ByteBuffer.allocate(8 + bytes.length)
                    .put((byte) 1)
                    .put(new byte[3])
                    .putInt(bytes.length)
                    .put(bytes)
                    .array());
      }
    }
    call.getResponseBody().flush();
  }
}
