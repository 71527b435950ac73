package dev.ensuite.helpers.redis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Serves the official Redis and Valkey images with a server of our own. */
public final class RedisImages implements ImageServer {
  private static final Pattern OURS =
      Pattern.compile(
          "(?i)(port|dir|daemonize|logfile|unixsocket|include|loadmodule|aclfile|tls-.*|cluster-enabled|replicaof|slaveof|sentinel)("
              + " .*)?");
  private static final Pattern MET =
      Pattern.compile(
          "(?i)port 6379|(bind|protected-mode) .*|dir (/data|\\./?)|daemonize no|logfile"
              + " \"\"|cluster-enabled no");

  @Override
  public boolean serves(String repository) {
    return repository.matches("redis|valkey/valkey");
  }

  @Override
  public void serve(ServedContainer container) throws Exception {
    container.takeVariable("TZ"); // Redis keeps no local time
    List<String> lines = configuration(container);
    Machine machine = Machine.of(container.scope());
    Path folder = machine.folder("redis");
    Path config =
        Files.writeString(
            folder.resolve("redis.conf"),
            "save \"\"\n" + String.join("\n", lines) + "\nbind 127.0.0.1\nloglevel notice\n");
    Command process =
        Command.of(
                Binary.chosen(container.scope(), machine).toString(),
                config.toString(),
                "--port",
                Command.PORT)
            .named("Redis")
            .directory(folder)
            .readyOnLog("Ready to accept connections")
            .readyTimeout(Waits.START.duration())
            .stopSignal("KILL");
    process.beforeSuite(container.scope().context(), container.scope());
    Matcher said = Pattern.compile("(Redis|Valkey) version=(\\S+),").matcher(process.output());
    if (said.find()
        && (container.isOtherVersionThan(said.group(2), 1)
            || !container.repository().startsWith(said.group(1).toLowerCase(Locale.ROOT)))) {
      container.differs(
          said.group(1) + " " + said.group(2),
          "To match it, set " + Binary.SETTING + " to that server's program.");
    }
    container.listen(ContainerServer.PORT, process.port());
    container.onCommand("redis-cli", arguments -> call(container, process.port(), arguments));
    process.output().lines().forEach(container::log);
  }

  private static List<String> configuration(ServedContainer container) {
    Deque<String> words = new ArrayDeque<>(container.takeCommand());
    if (String.valueOf(words.peek()).matches("(redis|valkey)-server")) {
      words.remove();
    }
    List<String> lines = new ArrayList<>();
    if (!words.isEmpty() && !words.element().startsWith("--")) {
      String path = words.remove();
      byte[] file = container.takeFiles(path).get(path);
      if (file == null) {
        throw container.refusal("the word " + Messages.quoted(path) + " in its command");
      }
      container
          .text(path, file)
          .lines()
          .map(line -> line.strip().replaceFirst("\\s+", " "))
          .forEach(lines::add);
    }
    for (String word : words) {
      if (word.matches("--[\\w-]+( .*)?")) {
        lines.add(word.substring(2));
      } else if (lines.isEmpty()) {
        throw container.refusal("the word " + Messages.quoted(word) + " in its command");
      } else {
        String quoted =
            word.matches("[\\w./-]+")
                ? word
                : '"' + word.replaceAll("[\\\\\"]", "\\\\$0").replace("\n", "\\n") + '"';
        lines.set(lines.size() - 1, lines.get(lines.size() - 1) + " " + quoted);
      }
    }
    lines.removeIf(MET.asMatchPredicate());
    for (String line : lines) {
      if (OURS.matcher(line).matches()) {
        throw container.refusal("the option " + line.replaceFirst(" .*", ""));
      }
    }
    return lines;
  }

  private static String call(ServedContainer container, int port, List<String> arguments) {
    boolean logsIn = arguments.size() > 2 && arguments.get(0).equals("-a");
    List<String> words = arguments.subList(logsIn ? 2 : 0, arguments.size());
    if (words.isEmpty() || words.get(0).startsWith("-")) {
      throw container.refusal("redis-cli with an option other than -a");
    }
    try (Resp redis =
        new ContainerServer("127.0.0.1", port, logsIn ? arguments.get(1) : "").connect()) {
      Object answer =
          redis.call(
              words.stream()
                  .map(word -> new String(word.getBytes(UTF_8), ISO_8859_1))
                  .toArray(String[]::new));
      return new String(show(answer).getBytes(ISO_8859_1), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String show(@Nullable Object answer) {
    return answer instanceof List<?> many
        ? many.stream().map(RedisImages::show).collect(Collectors.joining())
        : Objects.toString(answer, "") + "\n";
  }
}
