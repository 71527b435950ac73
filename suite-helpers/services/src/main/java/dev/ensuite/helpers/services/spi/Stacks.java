package dev.ensuite.helpers.services.spi;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** The stacks of this JVM's threads. A frame is a class and a method, joined by a dot. */
final class Stacks {
  private static final Pattern THREAD = Pattern.compile("#(\\d+) ");
  private static final Pattern FRAME = Pattern.compile("\\s+(?:at )?(?:\\S*/)?([\\w.$<>]+)\\(");

  private Stacks() {}

  /** Returns those with such a frame, by the thread's id. */
  static Map<Long, List<String>> having(Predicate<String> frame) {
    Map<Long, List<String>> stacks = new HashMap<>();
    boolean virtual = false;
    for (Map.Entry<Thread, StackTraceElement[]> each : Thread.getAllStackTraces().entrySet()) {
      Thread thread = each.getKey();
      // These exist from the first time that a virtual thread has run or waited for a socket.
      virtual |=
          thread.getClass().getName().endsWith(".CarrierThread")
              || thread.getName().endsWith("Poller");
      stacks.put(
          thread.getId(),
          Stream.of(each.getValue())
              .map(at -> at.getClassName() + "." + at.getMethodName())
              .toList());
    }
    if (virtual && Runtime.version().feature() >= 21) {
      dump().forEach(stacks::putIfAbsent);
    }
    stacks.values().removeIf(stack -> stack.stream().noneMatch(frame));
    return stacks;
  }

  /** Only a dump to a file lists virtual threads. */
  private static Map<Long, List<String>> dump() {
    Map<Long, List<String>> stacks = new HashMap<>();
    List<String> stack = new ArrayList<>();
    for (String line : Actions.unchecked("Cannot list the virtual threads", Stacks::dumpedLines)) {
      Matcher thread = THREAD.matcher(line);
      Matcher frame = FRAME.matcher(line);
      if (thread.lookingAt()) {
        stack = new ArrayList<>();
        stacks.put(Long.valueOf(thread.group(1)), stack);
      } else if (frame.lookingAt()) {
        stack.add(frame.group(1));
      }
    }
    return stacks;
  }

  private static List<String> dumpedLines() throws IOException, JMException {
    Path folder = Files.createTempDirectory("ensuite-threads").toAbsolutePath();
    Path file = folder.resolve("threads");
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=HotSpotDiagnostic"),
              "dumpThreads",
              new Object[] {file.toString(), "TEXT_PLAIN"},
              new String[] {String.class.getName(), String.class.getName()});
      return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
    } finally {
      Files.deleteIfExists(file);
      Files.delete(folder);
    }
  }
}
