package faults;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectPackage;

import java.util.List;
import org.junit.jupiter.api.Assertions;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Surefire never scans, so this asks a launcher to. */
class ScanTest {
  @org.junit.jupiter.api.Test
  void findsSuitesInAPackage() {
    TestPlan plan =
        LauncherFactory.create()
            .discover(
                LauncherDiscoveryRequestBuilder.request()
                    .selectors(selectPackage("faults"))
                    .filters(EngineFilter.includeEngines("junit5-ensuite"))
                    .build());
    List<String> suites =
        plan.getChildren(plan.getRoots().iterator().next()).stream()
            .map(TestIdentifier::getDisplayName)
            .toList();
    Assertions.assertTrue(
        suites.contains("NestedTest") && !suites.contains("JupiterTest"), suites::toString);
  }
}
