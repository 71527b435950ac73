package dev.ensuite;

import dev.ensuite.internal.platform.EnsuiteEngine;
import java.util.Arrays;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.Filter;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs suites through the real launcher. */
final class Launch {
  private final LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();

  private Launch() {}

  static Launch of(Class<?>... suites) {
    return selecting(
        Arrays.stream(suites)
            .map(DiscoverySelectors::selectClass)
            .toArray(DiscoverySelector[]::new));
  }

  static Launch selecting(DiscoverySelector... selectors) {
    Launch launch = new Launch();
    launch.request.selectors(selectors);
    return launch;
  }

  static Recording run(Class<?>... suites) {
    return of(suites).run();
  }

  static LauncherSession openSession() {
    return LauncherFactory.openSession(
        LauncherConfig.builder()
            .enableTestEngineAutoRegistration(false)
            .addTestEngines(new EnsuiteEngine())
            .build());
  }

  Launch with(String setting, Object value) {
    request.configurationParameter("ensuite." + setting, value.toString());
    return this;
  }

  Launch filtered(Filter<?>... filters) {
    request.filters(filters);
    return this;
  }

  LauncherDiscoveryRequest request() {
    return request.build();
  }

  Recording run() {
    try (LauncherSession session = openSession()) {
      return runIn(session);
    }
  }

  Recording runIn(LauncherSession session) {
    Trace.clear();
    return Recording.of(listener -> session.getLauncher().execute(request(), listener));
  }
}
