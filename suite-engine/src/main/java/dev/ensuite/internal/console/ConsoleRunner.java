package dev.ensuite.internal.console;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClasspathRoots;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.platform.EnsuiteEngine;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Turns arguments into a launch, and its results into an exit code. */
public final class ConsoleRunner {
  public static final String USAGE =
      "Usage: java -cp CLASSPATH dev.ensuite.Ensuite [-Dkey=value]... [CLASS | CLASS#METHOD |"
          + " PACKAGE]...\n"
          + "   or: the same with --watch, to run again whenever a folder on the class path"
          + " changes\n"
          + "   or: java -cp CLASSPATH dev.ensuite.Ensuite --merge-reports TARGET FOLDER...";
  private static final int FAILED = 1;
  private static final int NOTHING_RAN = 2;

  private ConsoleRunner() {}

  public static void runAndExit(List<String> args) {
    CountDownLatch finished = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> failIfTestExited(finished)));
    int code;
    try {
      code = run(args, System.out);
    } finally {
      finished.countDown();
    }
    System.exit(code);
  }

  /** Code under test that calls System.exit(0) must not make the run look passed. */
  private static void failIfTestExited(CountDownLatch finished) {
    boolean exitCalled =
        Thread.getAllStackTraces().values().stream()
            .flatMap(Arrays::stream)
            .anyMatch(
                frame ->
                    frame.getClassName().equals("java.lang.Runtime")
                        && frame.getMethodName().equals("exit"));
    boolean early = finished.getCount() > 0;
    try {
      if (!finished.await(30, TimeUnit.SECONDS)) {
        System.err.println("Ensuite gave up waiting for teardown.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (early && exitCalled) {
      System.err.println("System.exit was called before the run had ended.");
      Runtime.getRuntime().halt(FAILED);
    }
  }

  private static int run(List<String> args, PrintStream out) {
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    Map<String, DiscoverySelector> names = new LinkedHashMap<>();
    for (String arg : args) {
      if (arg.startsWith("-D") && arg.indexOf('=') > 2) {
        request.configurationParameter(
            arg.substring(2, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
      } else if (arg.equals("--help") || arg.equals("-h")) {
        out.println(USAGE);
        return 0;
      } else {
        DiscoverySelector selector = selector(arg);
        if (selector == null) {
          System.err.println(
              "'" + arg + "' is not a setting, a class, a method or a package. " + USAGE);
          return NOTHING_RAN;
        }
        names.put(arg, selector);
      }
    }
    request.selectors(
        names.isEmpty() ? selectClasspathRoots(classPathFolders()) : List.copyOf(names.values()));
    return launch(request.build(), names.keySet(), out);
  }

  private static int launch(LauncherDiscoveryRequest request, Set<String> names, PrintStream out) {
    boolean sharded = request.getConfigurationParameters().get(Settings.SHARD).isPresent();
    LauncherConfig config =
        LauncherConfig.builder()
            .enableTestEngineAutoRegistration(false)
            .addTestEngines(new EnsuiteEngine())
            .build();
    TreePrinter printer = new TreePrinter(out);
    try (LauncherSession session = LauncherFactory.openSession(config)) {
      TestPlan plan = session.getLauncher().discover(request);
      // A shard may be empty, so the names are checked against all shards together.
      TestPlan whole = sharded ? session.getLauncher().discover(unsharded(request)) : plan;
      List<String> empty = names.stream().filter(name -> !hasSuite(whole, name)).toList();
      boolean filtered = request.getConfigurationParameters().get(Settings.RUN).isPresent();
      if (!whole.containsTests() || (!empty.isEmpty() && !filtered)) {
        System.err.println(
            "Found no suite to run in "
                + (names.isEmpty() ? "the folders of the class path" : empty)
                + ". "
                + USAGE);
        return NOTHING_RAN;
      }
      session.getLauncher().execute(plan, printer);
    } catch (RuntimeException e) {
      printer.fail("the run", e);
    }
    out.println(printer.summary());
    if (printer.failed() > 0) {
      return FAILED;
    }
    return printer.total() == 0 && !sharded ? NOTHING_RAN : 0;
  }

  private static LauncherDiscoveryRequest unsharded(LauncherDiscoveryRequest request) {
    return LauncherDiscoveryRequestBuilder.request()
        .selectors(request.getSelectorsByType(DiscoverySelector.class))
        .parentConfigurationParameters(request.getConfigurationParameters())
        .configurationParameter(Settings.SHARD, "off")
        .build();
  }

  private static boolean hasSuite(TestPlan plan, String argument) {
    String name = argument.replaceFirst("#.*", "");
    return plan.getRoots().stream()
        .flatMap(root -> plan.getChildren(root).stream())
        .map(TestIdentifier::getLegacyReportingName)
        .anyMatch(suite -> suite.equals(name) || suite.startsWith(name + "."));
  }

  /** Whether it has the form of a class, a method or a package. */
  public static boolean isName(String argument) {
    return argument.matches("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}.]*(#.+)?");
  }

  private static @Nullable DiscoverySelector selector(String argument) {
    String name = argument.replaceFirst("#.*", "");
    if (!isName(argument)) {
      return null;
    }
    if (ReflectionSupport.tryToLoadClass(name).toOptional().isEmpty()) {
      return name.equals(argument) ? selectPackage(name) : null;
    }
    return name.equals(argument) ? selectClass(name) : selectMethod(argument);
  }

  private static Set<Path> classPathFolders() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path", ""))
        .map(entry -> Path.of(entry).toAbsolutePath())
        .filter(Files::isDirectory)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
