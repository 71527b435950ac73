package dev.ensuite.helpers.testcontainers.internal;

import dev.ensuite.helpers.services.spi.Detection;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;

/** Hands the run's settings to the stand-in, and has Jupiter load {@link StillSkipped}. */
public final class RunListener implements TestExecutionListener {
  private static final String SKIPPER = "org/testcontainers/junit/jupiter/Testcontainers.class";

  private Runnable undo = () -> {};

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    Mode.configure(plan.getConfigurationParameters());
    if (RunListener.class.getClassLoader().getResource(SKIPPER) != null) {
      undo =
          Detection.include(
              plan.getConfigurationParameters(),
              RunListener.class.getPackageName() + ".StillSkipped");
    }
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    undo.run();
  }
}
