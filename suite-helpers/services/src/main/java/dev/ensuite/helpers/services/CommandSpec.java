package dev.ensuite.helpers.services;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A command's configuration. It changes only between {@link #copy} and its use in a new command.
 */
final class CommandSpec {
  private final List<String> words = new ArrayList<>();
  final Map<String, String> environment = new LinkedHashMap<>();
  final List<Pattern> logLines = new ArrayList<>();
  final List<Probe> probes = new ArrayList<>();
  final List<Pattern> withheld = new ArrayList<>();
  String name;
  String stopSignal = "TERM";
  @Nullable Path directory;
  Duration readyTimeout = Duration.ofSeconds(30);
  Duration stopTimeout = Duration.ofSeconds(5);

  CommandSpec(String name, List<String> program, List<String> arguments) {
    this.name = name;
    words.addAll(program);
    words.addAll(arguments);
  }

  CommandSpec copy() {
    CommandSpec copy = new CommandSpec(name, words, List.of());
    copy.environment.putAll(environment);
    copy.logLines.addAll(logLines);
    copy.probes.addAll(probes);
    copy.withheld.addAll(withheld);
    copy.stopSignal = stopSignal;
    copy.directory = directory;
    copy.readyTimeout = readyTimeout;
    copy.stopTimeout = stopTimeout;
    return copy;
  }

  boolean usesPort() {
    return Stream.concat(words.stream(), environment.values().stream())
        .anyMatch(word -> word.contains(Command.PORT));
  }

  ProcessBuilder builder(int port) {
    if (!probes.isEmpty() && !usesPort()) {
      throw new IllegalStateException(
          "The command "
              + name
              + " waits for its port but is never told it. Put Command.PORT in an argument or in"
              + " env().");
    }
    if (directory != null && !Files.isDirectory(directory)) {
      throw new IllegalStateException(
          "The folder " + directory + " of the command " + name + " does not exist.");
    }
    UnaryOperator<String> fill = word -> word.replace(Command.PORT, Integer.toString(port));
    ProcessBuilder builder = new ProcessBuilder(words.stream().map(fill).toList());
    withheld.forEach(names -> builder.environment().keySet().removeIf(names.asMatchPredicate()));
    environment.forEach((key, value) -> builder.environment().put(key, fill.apply(value)));
    return builder.directory(directory == null ? null : directory.toFile());
  }

  /** Says what the first failing probe found. */
  Optional<String> unmetProbe(int port) {
    return probes.stream().flatMap(probe -> probe.unmet(port).stream()).findFirst();
  }
}
