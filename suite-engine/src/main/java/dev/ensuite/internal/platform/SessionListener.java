package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.Tool;
import dev.ensuite.internal.config.Warnings;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Untrusted;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestExecutionResult;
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

              private volatile @Nullable TestIdentifier lastEngine;

              @Override
              public void testPlanExecutionStarted(TestPlan plan) {
                parameters = plan.getConfigurationParameters();
                // Gradle executes one plan in a session, and hides what the session's end throws.
                if (Tool.running() == Tool.GRADLE) {
                  lastEngine = plan.getRoots().stream().reduce((one, next) -> next).orElse(null);
                }
              }

              @Override
              public void executionStarted(TestIdentifier started) {
                ConfigurationParameters current = parameters;
                if (started.isContainer() && current != null) {
                  session.answer();
                  session.noteStart(started.getUniqueIdObject(), current);
                }
              }

              @Override
              public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (result.getThrowable().isPresent()) {
                  explainWrongImport(result.getThrowable().get());
                  session.noteEnd(test, result.getThrowable().get());
                }
                if (Objects.equals(test, lastEngine)) {
                  session.closeInPlan();
                }
              }
            });
  }

  /** Jupiter's own message gives no hint of this common slip. */
  private static void explainWrongImport(Throwable failure) {
    if (failure.getClass().getSimpleName().equals("ParameterResolutionException")
        && Untrusted.message(failure, "")
            .startsWith("No ParameterResolver registered for parameter [dev.ensuite.")) {
      Warnings.once(
          "a Jupiter test takes one of Ensuite's parameters. Import dev.ensuite.Test in place of"
              + " Jupiter's, or add @ExtendWith(EnsuiteExtension.class) from"
              + " suite-helpers-jupiter.");
    }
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
