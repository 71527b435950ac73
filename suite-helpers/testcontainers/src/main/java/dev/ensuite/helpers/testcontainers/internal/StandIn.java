package dev.ensuite.helpers.testcontainers.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.HelperScope;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One container, from its creation to its removal. */
final class StandIn implements ServedContainer {
  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();
  private static final String NEVER = "0001-01-01T00:00:00Z";

  private final String id = Machine.password() + Machine.password();
  private final Image image;
  private final Declaration declaration;
  private final Map<Integer, Integer> listening = new HashMap<>();
  private final Map<Integer, Integer> mapped = new ConcurrentHashMap<>();
  private final Set<String> expectedFiles = ConcurrentHashMap.newKeySet();
  private final Map<String, Function<List<String>, String>> commands = new ConcurrentHashMap<>();
  private final List<String> output = new CopyOnWriteArrayList<>();
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile @Nullable HelperScope scope;
  private volatile String startedAt = NEVER;
  private volatile String finishedAt = NEVER;

  /** Refuses at once what no start could mend. */
  StandIn(Map<?, ?> request) {
    image = Image.of(String.valueOf(request.get("Image"))).withoutRegistry();
    declaration = new Declaration(request);
    if (!image.isReaper()) {
      image.server();
      require(declaration.foreignOptions());
    }
  }

  private void require(List<String> unmet) {
    if (!unmet.isEmpty()) {
      throw refusal(String.join(", ", unmet));
    }
  }

  synchronized void start(TestScope owner) throws Exception {
    if (scope != null) {
      throw refusal("a second start");
    }
    scope = owner.openScope("the container " + image.name(), Map.of());
    try {
      if (image.isReaper()) {
        Reaper.serve(this);
      } else {
        image.server().serve(this);
        require(declaration.leftOver());
      }
      for (Map.Entry<Integer, Integer> port : declaration.ports().entrySet()) {
        Integer local = listening.get(port.getKey());
        if (local == null) {
          throw refusal("the exposed port " + port.getKey());
        }
        mapped.put(
            port.getKey(),
            port.getValue() == 0
                ? local
                : scope().manage(new FixedPort(port.getValue(), local)).port());
      }
    } catch (Exception | Error e) {
      Actions.after(e, this::stop);
      throw e;
    }
    startedAt = Instant.now().toString();
    if (!image.isReaper() && SAID.add(image.name())) {
      System.err.println(
          "Ensuite: a server of its own is in place of the image " + image.name() + ".");
    }
  }

  synchronized void stop() throws Exception {
    HelperScope running = scope;
    if (running != null && stopped.getCount() > 0) {
      finishedAt = Instant.now().toString();
      stopped.countDown();
      running.close();
    }
  }

  boolean isRunning() {
    return !startedAt.equals(NEVER) && stopped.getCount() > 0;
  }

  void awaitStop() throws InterruptedException {
    if (isRunning()) {
      stopped.await();
    }
  }

  synchronized void receive(String folder, InputStream tar) throws IOException {
    SortedMap<String, byte[]> files = Declaration.unpack(folder, tar);
    if (scope == null) {
      declaration.files.putAll(files);
    } else {
      require(
          files.keySet().stream()
              .filter(name -> !expectedFiles.contains(name))
              .map(name -> "the file " + name + ", copied after the start")
              .toList());
    }
  }

  /** Returns the command's output. */
  String run(List<String> words) {
    String line = String.join(" ", words);
    if (line.contains("/proc/net/tcp") && line.contains("/dev/tcp/localhost/")) {
      return ""; // Testcontainers' wait for the ports, which are open by now
    }
    List<String> plain =
        line.matches("(/bin/)?(ba)?sh -c [\\w =./:-]+")
            ? List.of(words.get(2).strip().split(" +", -1))
            : words;
    Function<List<String>, String> answer = plain.isEmpty() ? null : commands.get(plain.get(0));
    if (answer == null) {
      throw refusal("the command " + Messages.quoted(line));
    }
    return answer.apply(plain.subList(1, plain.size()));
  }

  List<String> output() {
    return output;
  }

  Map<?, ?> labels() {
    return declaration.request.get("Labels") instanceof Map<?, ?> labels ? labels : Map.of();
  }

  Map<String, Object> summary() {
    return Map.of(
        "Id", id,
        "Image", image.name(),
        "Names", List.of("/" + id),
        "Labels", labels(),
        "State", isRunning() ? "running" : "exited",
        "Ports",
            mapped.entrySet().stream()
                .map(
                    port ->
                        Map.of(
                            "PrivatePort",
                            port.getKey(),
                            "PublicPort",
                            port.getValue(),
                            "Type",
                            "tcp"))
                .toList());
  }

  Map<String, Object> inspect() {
    Map<String, Object> ports = new HashMap<>();
    mapped.forEach(
        (port, local) ->
            ports.put(
                port + "/tcp",
                List.of(Map.of("HostIp", "127.0.0.1", "HostPort", local.toString()))));
    Map<Object, Object> config = new HashMap<>(declaration.request);
    config.putIfAbsent("Hostname", "localhost");
    return Map.of(
        "Id", id,
        "Name", "/" + id,
        "Image", image.name(),
        "Config", config,
        "HostConfig", Objects.requireNonNullElse(declaration.request.get("HostConfig"), Map.of()),
        "State",
            Map.of(
                "Status",
                isRunning() ? "running" : scope == null ? "created" : "exited",
                "Running",
                isRunning(),
                "Paused",
                false,
                "Dead",
                false,
                "OOMKilled",
                false,
                "ExitCode",
                0,
                "StartedAt",
                startedAt,
                "FinishedAt",
                finishedAt),
        "NetworkSettings", Map.of("Ports", ports, "Networks", Map.of()));
  }

  @Override
  public TestScope scope() {
    return requireNonNull(scope);
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String repository() {
    return image.repository();
  }

  @Override
  public String tag() {
    return image.tag();
  }

  @Override
  public Optional<String> takeVariable(String... names) {
    List<String> values =
        Stream.of(names)
            .flatMap(name -> Stream.ofNullable(declaration.variables.remove(name)))
            .toList();
    return values.stream().filter(value -> !value.isEmpty()).findFirst();
  }

  @Override
  public Map<String, String> takeVariables(String prefix) {
    Map<String, String> taken = new TreeMap<>(declaration.variables);
    taken.keySet().removeIf(name -> !name.startsWith(prefix));
    declaration.variables.keySet().removeAll(taken.keySet());
    return taken;
  }

  @Override
  public List<String> takeCommand() {
    List<String> taken = List.copyOf(declaration.command);
    declaration.command.clear();
    return taken;
  }

  @Override
  public SortedMap<String, byte[]> takeFiles(String path) {
    return Actions.unchecked(
        "Cannot read what is mounted at " + path,
        () -> declaration.takeFiles(Declaration.normal(path)));
  }

  @Override
  public void expectFile(String path) {
    expectedFiles.add(Declaration.normal(path));
  }

  @Override
  public void listen(int port, int localPort) {
    listening.put(port, localPort);
  }

  @Override
  public void log(String line) {
    output.add(line);
  }

  @Override
  public void onCommand(String program, Function<List<String>, String> answer) {
    commands.put(program, answer);
  }

  @Override
  public void differs(String server, String remedy) {
    String sentence = "the image " + image.name() + " is served by " + server + ". " + remedy;
    if (SAID.add(sentence)) {
      SAID.add(image.name());
      Messages.warn(sentence);
    }
  }

  @Override
  public RuntimeException refusal(String what) {
    return new Refusal("give the container " + image.name() + " " + what);
  }
}
