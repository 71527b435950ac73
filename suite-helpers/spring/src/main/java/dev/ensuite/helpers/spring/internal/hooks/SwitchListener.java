package dev.ensuite.helpers.spring.internal.hooks;
import org.junit.jupiter.api.extension.Extension;
import java.util.HashMap;
import java.util.Optional;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import dev.ensuite.helpers.services.spi.Messages;
import org.junit.platform.engine.ConfigurationParameters;
import java.util.Map;
import java.util.ServiceLoader;

import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;

/**
 * Has Jupiter load {@link EveryClass} under {@code ensuite.sandbox=all}. Jupiter takes an extension
 * that no class names only by detection, which this turns on while the tests run.
 */
public final class SwitchListener implements TestExecutionListener {
  static final String ENABLED = "junit.jupiter.extensions.autodetection.enabled";
  private static final String INCLUDE = "junit.jupiter.extensions.autodetection.include";
  private static final String OURS = SwitchListener.class.getPackageName() + ".EveryClass";
  private static final Deque<ConfigurationParameters> RUNNING = new ConcurrentLinkedDeque<>();

  private final Map<String, Optional<String>> before = new HashMap<>();

  /** Whether the innermost run wants this class in the sandbox. */
  static boolean covers(Class<?> type) {
    ConfigurationParameters settings = RUNNING.peek();
    return settings != null && Switch.of(settings::get).covers(type);
  }

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    ConfigurationParameters settings = plan.getConfigurationParameters();
    RUNNING.push(settings);
    if (!settings.get(Switch.SETTING).orElse("").strip().equalsIgnoreCase("all") || Versions.tooOld().isPresent()) {
      return;
    }
    if (!settings.getBoolean(ENABLED).orElse(false)) {
      set(ENABLED, "true");
      set(INCLUDE, OURS);
      warnOfOthers();
    } else {
      settings.get(INCLUDE).ifPresent(theirs -> set(INCLUDE, theirs + "," + OURS));
    }
  }

  private void set(String key, String value) {
    before.putIfAbsent(key, Optional.ofNullable(System.setProperty(key, value)));
  }

  private static void warnOfOthers() {
    if (!Pending.IS_NEEDED) {
      return;
    }
    List<String> others =
        ServiceLoader.load(Extension.class).stream()
            .map(provider -> provider.type().getName())
            .filter(name -> !name.startsWith("dev.ensuite."))
            .toList();
    if (!others.isEmpty()) {
      Messages.warn("before JUnit 5.12, " + Switch.SETTING + "=all also turns on these extensions: " + others + ".");
    }
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    RUNNING.remove(plan.getConfigurationParameters());
    before.forEach(
        (key, value) ->
            value.ifPresentOrElse(text -> System.setProperty(key, text), () -> System.clearProperty(key)));
    before.clear();
  }
}
