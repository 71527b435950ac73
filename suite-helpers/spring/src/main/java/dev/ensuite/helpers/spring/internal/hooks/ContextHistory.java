package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.SandboxApplication.Start;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * The contexts that have started, for the report. It knows a configuration by its hash, so that it
 * holds no class. Safe on any thread.
 */
final class ContextHistory {
  private static final Key<ContextHistory> KEY = Key.named("contexts so far");

  private record Earlier(String name, Map<String, Integer> facts) {}

  private final Map<Integer, Earlier> started = new LinkedHashMap<>();
  private final Map<Integer, String> dirtiedBy = new HashMap<>();

  static ContextHistory of(TestScope owner) {
    return owner.shared(KEY, run -> new ContextHistory());
  }

  synchronized void dirtied(int hash, @Nullable Class<?> by) {
    dirtiedBy.put(hash, by == null ? "a test" : by.getSimpleName());
  }

  synchronized Start describe(MergedContextConfiguration configuration, int hash) {
    Earlier now =
        new Earlier(configuration.getTestClass().getSimpleName(), ContextFacts.of(configuration));
    String dirtier = dirtiedBy.remove(hash);
    String reason;
    if (started.containsKey(hash)) {
      reason =
          dirtier == null
              ? "the same context had been closed, to make room or to free a port"
              : "@DirtiesContext in " + dirtier + " had closed the same context";
    } else {
      reason =
          started.values().stream()
              .min(
                  Comparator.comparing(
                      other -> beyond(now, other).size() + beyond(other, now).size()))
              .map(nearest -> difference(now, nearest))
              .orElse("");
    }
    started.putIfAbsent(hash, now);
    return new Start("context", now.name, reason);
  }

  private static List<String> beyond(Earlier one, Earlier other) {
    List<String> own = new ArrayList<>(one.facts.keySet());
    own.removeIf(fact -> Objects.equals(one.facts.get(fact), other.facts.get(fact)));
    return own;
  }

  private static String difference(Earlier now, Earlier nearest) {
    List<String> differs = beyond(now, nearest);
    differs.retainAll(nearest.facts.keySet());
    Map<String, List<String>> parts = new LinkedHashMap<>();
    parts.put("has ", beyond(now, nearest));
    parts.put("lacks ", beyond(nearest, now));
    parts.values().forEach(facts -> facts.removeAll(differs));
    parts.put("differs in ", differs);
    StringJoiner text =
        new StringJoiner("; it ", "beside " + nearest.name + ", it ", "")
            .setEmptyValue("beside " + nearest.name + ", it has its settings in another order");
    parts.forEach(
        (verb, facts) -> {
          if (!facts.isEmpty()) {
            text.add(verb + String.join(", ", facts));
          }
        });
    return text.toString();
  }
}
