package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Detection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** The classes of a running test plan for which a framework starts an application. */
final class HostedPlan {
  private static final List<HostedPlan> RUNNING = new CopyOnWriteArrayList<>();

  private final List<FrameworkClass> classes;
  private final boolean unreached;
  private final Runnable undoDetection;

  /** Has Jupiter load the extension ahead of any that a class names, if a class needs it. */
  HostedPlan(TestPlan plan) {
    ConfigurationParameters parameters = plan.getConfigurationParameters();
    // The extension is to fail each class for a bad value, as JUnit only logs what we throw here.
    boolean beyondAnnotations =
        !parameters.get(SandboxSwitch.SETTING).orElse("").strip().matches("(?i)|annotated");
    SandboxSwitch settings =
        SandboxSwitch.of(
            key ->
                key.equals(SandboxSwitch.SETTING)
                    ? Optional.of(beyondAnnotations ? "all" : "")
                    : parameters.get(key));
    classes =
        plan.getRoots().stream()
            .flatMap(root -> plan.getDescendants(root).stream())
            .flatMap(HostedPlan::topLevelClass)
            .flatMap(type -> FrameworkClass.of(type, settings).stream())
            .toList();
    boolean needed =
        settings.all()
            || classes.stream()
                .anyMatch(each -> each.inSandbox() || each.framework().servesOutsiders());
    String extension = SandboxExtension.class.getName();
    undoDetection = needed ? Detection.include(parameters, extension) : () -> {};
    unreached =
        classes.stream().anyMatch(each -> settings.covers(each.type()))
            && !Detection.includes(parameters, extension);
    RUNNING.add(this);
  }

  private static Stream<Class<?>> topLevelClass(TestIdentifier node) {
    return node.getUniqueIdObject().getLastSegment().getType().matches("class(-template)?")
            && node.getSource().orElse(null) instanceof ClassSource source
        ? Stream.of(source.getJavaClass())
        : Stream.empty();
  }

  void end() {
    RUNNING.remove(this);
    undoDetection.run();
  }

  /** Returns a class, and the others that are going to run on its instance. */
  static List<FrameworkClass> beside(FrameworkClass own) {
    return Stream.concat(Stream.of(own), RUNNING.stream().flatMap(plan -> plan.classes.stream()))
        .filter(each -> each.instance().equals(own.instance()))
        .distinct()
        .toList();
  }

  /** An application is starting in a class that the extension has not heard of. */
  static Optional<HostedApplication> refuseIfUnreached() {
    if (RUNNING.stream().anyMatch(plan -> plan.unreached)) {
      throw new IllegalStateException(
          SandboxSwitch.SETTING
              + "=all cannot reach this class. Do not set junit.jupiter.extensions.autodetection in"
              + " the build's own parameters, or give each class @Sandbox instead.");
    }
    return Optional.empty();
  }
}
