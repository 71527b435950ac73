package dev.ensuite.internal.watch;

import static java.util.Objects.requireNonNull;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.console.TreePrinter;
import dev.ensuite.internal.platform.Session;
import dev.ensuite.internal.report.ReportFolder;
import dev.ensuite.internal.run.Keeper;
import dev.ensuite.internal.watch.Protocol.Order;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/**
 * One run of the tests, in a launcher session of its own. It hands the Platform classes and never
 * their names, since the thread's loader is the application's.
 */
final class Round {
  private final Order order;
  private final Build build;
  private final ClassLoader tests;
  private final TreePrinter printer;
  private final Failed failed;

  Round(Order order, Build build, ClassLoader tests, TreePrinter printer) {
    this.order = order;
    this.build = build;
    this.tests = tests;
    this.printer = printer;
    this.failed = new Failed(order.failed());
  }

  /** Returns the ids of what has failed, now or when it last ran. */
  Set<String> run(Keeper keeper) {
    try (LauncherSession session = Session.keepingWith(keeper, LauncherFactory::openSession)) {
      ConfigurationParameters settings = request().build().getConfigurationParameters();
      forgetOldResults(settings);
      List<DiscoverySelector> selectors = selectors();
      for (boolean first : order.failed().isEmpty() ? List.of(false) : List.of(true, false)) {
        TestPlan plan =
            session
                .getLauncher()
                .discover(request().selectors(selectors).filters(filter(first, settings)).build());
        if (plan.getRoots().stream().anyMatch(engine -> !plan.getChildren(engine).isEmpty())) {
          session.getLauncher().execute(plan, printer, failed);
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      printer.fail("the run", e);
    }
    if (printer.total() == 0) {
      Protocol.say(
          "found no test" + (order.names().isEmpty() ? "." : " in " + order.names() + "."));
    }
    return failed.after(order.filter().isEmpty());
  }

  private LauncherDiscoveryRequestBuilder request() {
    return LauncherDiscoveryRequestBuilder.request().configurationParameters(order.settings());
  }

  private void forgetOldResults(ConfigurationParameters parameters) throws IOException {
    Path report = new Settings(parameters::get, Set.of()).report;
    if (report != null) {
      new ReportFolder(report)
          .forget(
              order.written().stream()
                  .filter(file -> file.endsWith(".class"))
                  .map(file -> Compiled.dotted(file.replaceFirst("\\.class$", "")))
                  .toList());
    }
  }

  private List<DiscoverySelector> selectors() {
    List<DiscoverySelector> selectors = new ArrayList<>();
    for (String argument : order.names().isEmpty() ? List.of("") : order.names()) {
      String[] parts = argument.split("[#(]", -1);
      Class<?> named =
          ReflectionSupport.tryToLoadClass(parts[0].isEmpty() ? "-" : parts[0], tests)
              .toOptional()
              .orElse(null);
      int before = selectors.size();
      if (named == null) {
        String prefix = argument.isEmpty() ? "" : argument + ".";
        build.classes.values().stream()
            .filter(type -> type.name.startsWith(prefix) && build.isAmongTests(type))
            .filter(type -> !type.file.isLocal && !type.name.endsWith("package-info"))
            .forEach(type -> select(type, selectors));
      } else if (parts.length == 1) {
        selectors.add(selectClass(named));
      } else {
        ReflectionSupport.findMethods(
                named, method -> method.getName().equals(parts[1]), HierarchyTraversalMode.TOP_DOWN)
            .forEach(method -> selectors.add(selectMethod(named, method)));
      }
      if (selectors.size() == before && !argument.isEmpty()) {
        printer.fail(argument, new IllegalArgumentException("There is no test of this name."));
      }
    }
    return selectors;
  }

  /** An inner class runs with the one round it. One that cannot be loaded must not go unnoticed. */
  private void select(Compiled compiled, List<DiscoverySelector> selectors) {
    try {
      Class<?> type = tests.loadClass(compiled.name);
      if (!type.isMemberClass() || Modifier.isStatic(type.getModifiers())) {
        requireNonNull(type.getDeclaredMethods());
        selectors.add(selectClass(type));
      }
    } catch (ClassNotFoundException | LinkageError e) {
      if (compiled.knowsTests) {
        printer.fail(compiled.name, e);
      }
    }
  }

  /** {@code first} is for the classes in which something has failed. */
  private PostDiscoveryFilter filter(boolean first, ConfigurationParameters settings) {
    Predicate<TestDescriptor> wanted =
        test ->
            failed.isInClassOf(test) == first
                && (!order.onlyFailed() || failed.includes(test))
                && nameOf(test).contains(order.filter().toLowerCase(Locale.ROOT));
    return test -> {
      failed.moveForward(test, settings);
      return FilterResult.includedIf(wanted.test(test));
    };
  }

  private static String nameOf(TestDescriptor test) {
    Object source = test.getSource().orElse(null);
    String name =
        source instanceof MethodSource method
            ? method.getClassName() + "#" + method.getMethodName()
            : source instanceof ClassSource type ? type.getClassName() : "";
    return (name + " " + test.getDisplayName()).toLowerCase(Locale.ROOT);
  }
}
