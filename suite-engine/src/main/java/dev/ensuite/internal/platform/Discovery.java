package dev.ensuite.internal.platform;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.report.Shards;
import dev.ensuite.internal.suite.SuiteClass;
import dev.ensuite.internal.suite.SuiteReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.platform.engine.DiscoveryFilter;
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
  private final Map<Class<?>, SuiteRequest> suites = new LinkedHashMap<>();
  private final List<ClassNameFilter> classFilters;
  private final List<PackageNameFilter> packageFilters;

  Discovery(EngineDiscoveryRequest request, UniqueId engineId) {
    this.request = request;
    this.engineId = engineId;
    classFilters = request.getFiltersByType(ClassNameFilter.class);
    packageFilters = request.getFiltersByType(PackageNameFilter.class);
  }

  TestDescriptor discover() {
    for (DiscoverySelector selector : request.getSelectorsByType(DiscoverySelector.class)) {
      resolve(selector);
    }
    EngineDescriptor root = new EngineDescriptor(engineId, "Ensuite");
    if (!suites.isEmpty()) {
      Settings settings = Session.settings(request.getConfigurationParameters());
      boolean matched = false;
      for (SuiteRequest suite : suites.values()) {
        SuiteDescriptor descriptor = suite.describe(engineId, settings.run);
        matched |= descriptor != null;
        if (descriptor != null && Shards.runs(settings, descriptor.suite.type())) {
          root.addChild(descriptor);
        }
      }
      if (!settings.run.isEmpty()) {
        Session.noteRunPattern(settings.get(Settings.RUN).orElse(""), matched);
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
    return passes(classFilters, className) && passes(packageFilters, packageName);
  }

  private static boolean passes(List<? extends DiscoveryFilter<String>> filters, String name) {
    for (DiscoveryFilter<String> filter : filters) {
      if (filter.apply(name).excluded()) {
        return false;
      }
    }
    return true;
  }

  private void selectClasses(List<Class<?>> types) {
    for (Class<?> type : types) {
      Optional<SuiteRequest> suite = suite(type);
      if (suite.isPresent()) {
        suite.get().selectAll();
      }
    }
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
    SuiteClass unseen = suites.containsKey(type) ? null : SuiteReader.read(type);
    if (unseen != null) {
      suites.put(type, new SuiteRequest(unseen));
    }
    return Optional.ofNullable(suites.get(type));
  }
}
