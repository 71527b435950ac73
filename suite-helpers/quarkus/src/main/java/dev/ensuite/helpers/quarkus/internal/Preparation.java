package dev.ensuite.helpers.quarkus.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.quarkus.Sandbox;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxSwitch;
import dev.ensuite.helpers.services.spi.Actions;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.launcher.LauncherDiscoveryListener;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/**
 * What must be settled before Quarkus builds an application, which it does as a test class is
 * loaded. This jar is loaded anew by each of Quarkus's class loaders, so it speaks to its other
 * copies through system properties.
 */
public final class Preparation
    implements LauncherSessionListener, LauncherDiscoveryListener, TestExecutionListener {
  static final String PARENT_FIRST = "quarkus.class-loading.parent-first-artifacts";

  private static final String IN_USE = "dev.ensuite.quarkus.in-use";
  private static final String EXECUTING = "dev.ensuite.quarkus.executing";
  private static final String OWN_MYSQL = "dev.ensuite.quarkus.own-mysql";
  private static final String ORDERER = "junit.jupiter.testclass.order.default";
  private static final String QUARKUS_ORDERER = "io.quarkus.test.config.QuarkusClassOrderer";

  // In a repository of Maven or Gradle. Our API has types of the libraries, or listens to them.
  private static final Pattern SHARED_JAR =
      Pattern.compile(
          ".*/(dev[./]ensuite|org[./]testcontainers|com[./]github[./]docker-java|org[./]assertj|com[./]h2database)/([^/]+)/.*\\.jar");

  // These extend types of the application's own libraries.
  private static final Set<String> WITH_THE_APPLICATION =
      Set.of("dev.ensuite:suite-helpers-quarkus", "dev.ensuite:internal-dialect");

  static boolean isInUse() {
    return Boolean.getBoolean(IN_USE);
  }

  /** Integration tests and main tests are built later, as they run, and are not ours. */
  static boolean isBuildingForUs() {
    return isInUse() && !Boolean.getBoolean(EXECUTING);
  }

  static boolean isMariaDbStandingIn() {
    return !Boolean.getBoolean(OWN_MYSQL);
  }

  private static List<String> classPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator, -1));
  }

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    Set<String> artifacts = new LinkedHashSet<>();
    Stream.ofNullable(System.getProperty(PARENT_FIRST))
        .forEach(theirs -> artifacts.addAll(List.of(theirs.split(",", -1))));
    classPath().stream()
        .flatMap(entry -> SHARED_JAR.matcher(entry.replace('\\', '/')).results())
        .map(jar -> jar.group(1).replace('/', '.') + ":" + jar.group(2))
        .filter(artifact -> !WITH_THE_APPLICATION.contains(artifact))
        .forEach(artifacts::add);
    artifacts.remove("");
    System.setProperty(PARENT_FIRST, String.join(",", artifacts));
    // Only then does Quarkus's executor count its tasks.
    System.getProperties().putIfAbsent("jboss.threads.eqe.statistics", "true");
    note(
        LauncherDiscoveryRequestBuilder.request().build().getConfigurationParameters(),
        classPath().stream().map(Path::of).anyMatch(Preparation::hasAnnotatedClass));
  }

  @Override
  public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
    note(request.getConfigurationParameters(), false);
  }

  private static void note(ConfigurationParameters settings, boolean annotated) {
    if (Stream.of("home", "url")
        .anyMatch(key -> settings.get("ensuite.mariadb." + key).isPresent())) {
      System.setProperty(OWN_MYSQL, "true");
    }
    if (annotated
        || settings.get(SandboxSwitch.SETTING).orElse("").strip().equalsIgnoreCase("all")) {
      System.setProperty(IN_USE, "true");
      // JUnit reads one junit-platform.properties, so the user's hides that of Quarkus.
      if (settings.get(ORDERER).isEmpty() && Reflect.has(QUARKUS_ORDERER)) {
        System.setProperty(ORDERER, QUARKUS_ORDERER);
      }
    }
  }

  private static boolean hasAnnotatedClass(Path entry) {
    String descriptor = Sandbox.class.descriptorString();
    return Files.isDirectory(entry)
        && Actions.unchecked(
            "Cannot read the classes in " + entry,
            () -> {
              try (Stream<Path> files = Files.walk(entry)) {
                for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                  if (Files.readString(file, ISO_8859_1).contains(descriptor)) {
                    return true;
                  }
                }
                return false;
              }
            });
  }

  @Override
  public void testPlanExecutionStarted(TestPlan plan) {
    System.setProperty(EXECUTING, "true");
  }

  @Override
  public void testPlanExecutionFinished(TestPlan plan) {
    System.clearProperty(EXECUTING);
  }
}
