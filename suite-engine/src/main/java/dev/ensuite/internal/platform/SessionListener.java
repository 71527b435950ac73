package dev.ensuite.internal.platform;

import dev.ensuite.internal.scope.Failures;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Ties a {@link Session} to each launcher session. Found by service loading. */
public final class SessionListener implements LauncherSessionListener {
  private final Map<LauncherSession, Session> sessions =
      Collections.synchronizedMap(new IdentityHashMap<>());

  @Override
  public void launcherSessionOpened(LauncherSession launcherSession) {
    Session session = new Session();
    sessions.put(launcherSession, session);
    launcherSession
        .getLauncher()
        .registerTestExecutionListeners(
            new TestExecutionListener() {
              private volatile @Nullable ConfigurationParameters parameters;

              @Override
              public void testPlanExecutionStarted(TestPlan plan) {
                parameters = plan.getConfigurationParameters();
              }

              @Override
              public void executionStarted(TestIdentifier started) {
                ConfigurationParameters current = parameters;
                if (started.isContainer() && current != null) {
                  session.answer();
                  session.noteStart(started.getUniqueIdObject(), current);
                }
              }
            });
  }

  /** No test is left to carry a failure now, so it is printed and thrown. */
  @Override
  public void launcherSessionClosed(LauncherSession launcherSession) {
    Session session = sessions.remove(launcherSession);
    List<Throwable> failures = session == null ? List.of() : session.close();
    if (!failures.isEmpty()) {
      Throwable cause = Failures.combine("The run", failures);
      IllegalStateException failure =
          new IllegalStateException("Ensuite failed after the last test: " + cause, cause);
      failure.printStackTrace(System.err);
      throw failure;
    }
  }
}
