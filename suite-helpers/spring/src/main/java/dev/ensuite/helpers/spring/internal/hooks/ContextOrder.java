package dev.ensuite.helpers.spring.internal.hooks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.launcher.LauncherDiscoveryListener;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.PostDiscoveryFilter;

/**
 * Puts Jupiter's sandboxed classes that share a context next to each other. Other classes keep
 * their places. It is a filter, which drops nothing, since only one orderer can be the default.
 */
public final class ContextOrder implements LauncherDiscoveryListener, PostDiscoveryFilter {
  private static final ThreadLocal<@Nullable ConfigurationParameters> SETTINGS =
      new ThreadLocal<>();

  // Surefire's last arguments are a folder, a name for dumps, and the file with its settings.
  private static final Pattern SUREFIRE =
      Pattern.compile("(?:surefirebooter\\S*\\.jar|ForkedBooter) (.+) \\S+-jvmRun\\d+ (\\S+tmp).*");

  @Override
  public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
    SETTINGS.set(request.getConfigurationParameters());
  }

  @Override
  public void launcherDiscoveryFinished(LauncherDiscoveryRequest request) {
    SETTINGS.remove();
  }

  @Override
  public FilterResult apply(TestDescriptor node) {
    ConfigurationParameters settings = SETTINGS.get();
    if (node.isRoot()
        && node.getChildren().size() > 2
        && node.getUniqueId().getEngineId().filter("junit-jupiter"::equals).isPresent()
        && settings != null
        && settings.get("junit.jupiter.testclass.order.default").isEmpty()
        && surefiresOrder().equalsIgnoreCase("filesystem")) {
      sort(node, settings);
    }
    return FilterResult.included(null);
  }

  private static void sort(TestDescriptor engine, ConfigurationParameters settings) {
    List<TestDescriptor> classes = List.copyOf(engine.getChildren());
    Map<Object, List<TestDescriptor>> groups = new LinkedHashMap<>();
    for (TestDescriptor each : classes) {
      ContextKeys.sandboxed(each.getSource(), settings)
          .map(type -> groups.computeIfAbsent(ContextKeys.of(type), key -> new ArrayList<>()))
          .ifPresent(group -> group.add(each));
    }
    Set<TestDescriptor> moving = new LinkedHashSet<>();
    groups.values().forEach(moving::addAll);
    Iterator<TestDescriptor> next = moving.iterator();
    classes.forEach(engine::removeChild);
    classes.forEach(each -> engine.addChild(moving.contains(each) ? next.next() : each));
  }

  /** Surefire tells the Platform nothing of its runOrder. */
  private static String surefiresOrder() {
    Matcher command = SUREFIRE.matcher(System.getProperty("sun.java.command", ""));
    Properties settings = new Properties();
    if (command.find()) {
      try (InputStream in = Files.newInputStream(Path.of(command.group(1), command.group(2)))) {
        settings.load(in);
      } catch (IOException | IllegalArgumentException e) {
        return "unknown";
      }
    }
    return settings.getProperty("runOrder", System.getProperty("surefire.runOrder", "filesystem"));
  }
}
