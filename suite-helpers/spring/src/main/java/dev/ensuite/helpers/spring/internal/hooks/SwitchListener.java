package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.SandboxSwitch;
import dev.ensuite.helpers.services.spi.Detection;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;

/** Has Jupiter load {@link EveryClass} under {@code ensuite.sandbox=all}. */
public final class SwitchListener implements TestExecutionListener {

  private static final String OURS = SwitchListener.class.getPackageName() + ".EveryClass";
  private static final Deque<ConfigurationParameters> RUNNING = new ConcurrentLinkedDeque<>();

  private Runnable undo = () -> {};

  /** Whether the innermost run wants this class in the sandbox. */
  static boolean covers(Class<?> type) {
    ConfigurationParameters settings = RUNNING.peek();
    return settings != null && SandboxSwitch.of(settings::get).covers(type);
  }

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    ConfigurationParameters settings = plan.getConfigurationParameters();
    RUNNING.push(settings);
    if (settings.get(SandboxSwitch.SETTING).orElse("").strip().equalsIgnoreCase("all")
        && Versions.tooOld().isEmpty()) {
      undo = Detection.include(settings, OURS);
    }
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    RUNNING.remove(plan.getConfigurationParameters());
    undo.run();
    undo = () -> {};
  }
}
