package dev.ensuite.internal.platform;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.suite.SuiteReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.discovery.ClassNameFilter;
import org.junit.platform.engine.discovery.ClassSelector;
import org.junit.platform.engine.discovery.ClasspathRootSelector;
import org.junit.platform.engine.discovery.MethodSelector;
import org.junit.platform.engine.discovery.ModuleSelector;
import org.junit.platform.engine.discovery.NestedClassSelector;
import org.junit.platform.engine.discovery.NestedMethodSelector;
import org.junit.platform.engine.discovery.PackageNameFilter;
import org.junit.platform.engine.discovery.PackageSelector;
import org.junit.platform.engine.discovery.UniqueIdSelector;
import org.junit.platform.engine.support.descriptor.EngineDescriptor;

/** Turns a request's selectors into the tree. */
final class Discovery {
  private final EngineDiscoveryRequest request;
  private final UniqueId engineId;
  private final Map<Class<?>, Optional<SuiteRequest>> suites = new LinkedHashMap<>();

  Discovery(EngineDiscoveryRequest request, UniqueId engineId) {
    this.request = request;
    this.engineId = engineId;
  }

  TestDescriptor discover() {
    for (DiscoverySelector selector : request.getSelectorsByType(DiscoverySelector.class)) {
      resolve(selector);
    }
    EngineDescriptor root = new EngineDescriptor(engineId, "Ensuite");
    List<SuiteRequest> found = suites.values().stream().flatMap(Optional::stream).toList();
    if (!found.isEmpty()) {
      Settings settings = EnsuiteEngine.settings(request.getConfigurationParameters());
      for (SuiteRequest suite : found) {
        SuiteDescriptor descriptor = suite.describe(engineId, settings.run);
        if (descriptor != null) {
          root.addChild(descriptor);
        }
      }
      if (!settings.run.isEmpty()) {
        Session.noteRunPattern(
            settings.get(Settings.RUN).orElse(""), !root.getChildren().isEmpty());
      }
    }
    return root;
  }

  private void resolve(DiscoverySelector selector) {
    if (selector instanceof ClassSelector one) {
      selectClasses(passes(one.getClassName()) ? List.of(one.getJavaClass()) : List.of());
    } else if (selector instanceof MethodSelector one) {
      suite(one.getJavaClass())
          .ifPresent(suite -> suite.selectMethod(one.getMethodName(), one.getParameterTypeNames()));
    } else if (selector instanceof UniqueIdSelector one) {
      selectId(one.getUniqueId());
    } else if (selector instanceof NestedClassSelector one) {
      selectClasses(List.of(one.getNestedClass()));
    } else if (selector instanceof NestedMethodSelector one) {
      suite(one.getNestedClass())
          .ifPresent(suite -> suite.selectMethod(one.getMethodName(), one.getParameterTypeNames()));
    } else if (selector instanceof PackageSelector many) {
      selectClasses(SuiteScanner.inPackage(many.getPackageName(), this::passes));
    } else if (selector instanceof ClasspathRootSelector many) {
      selectClasses(SuiteScanner.inRoot(many.getClasspathRoot(), this::passes));
    } else if (selector instanceof ModuleSelector many) {
      selectClasses(SuiteScanner.inModule(many.getModuleName(), this::passes));
    }
  }

  private boolean passes(String className) {
    String packageName = className.substring(0, Math.max(0, className.lastIndexOf('.')));
    return request.getFiltersByType(ClassNameFilter.class).stream()
            .allMatch(filter -> filter.apply(className).included())
        && request.getFiltersByType(PackageNameFilter.class).stream()
            .allMatch(filter -> filter.apply(packageName).included());
  }

  private void selectClasses(List<Class<?>> types) {
    types.forEach(type -> suite(type).ifPresent(SuiteRequest::selectAll));
  }

  /** The bare engine id, which Surefire sends after a failure of the run, selects nothing. */
  private void selectId(UniqueId id) {
    int depth = engineId.getSegments().size();
    List<UniqueId.Segment> segments = id.getSegments();
    if (!id.hasPrefix(engineId) || segments.size() == depth) {
      return;
    }
    Class<?> type = selectClass(segments.get(depth).getValue()).getJavaClass();
    suite(type)
        .orElseThrow(() -> new Mistake("The id " + id + " names a class that is not a suite."))
        .selectId(id, segments.subList(depth + 1, segments.size()));
  }

  private Optional<SuiteRequest> suite(Class<?> type) {
    return suites.computeIfAbsent(
        type, key -> Optional.ofNullable(SuiteReader.read(key)).map(SuiteRequest::new));
  }
}
