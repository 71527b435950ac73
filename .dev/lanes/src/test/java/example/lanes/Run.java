package example.lanes;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** One run of some classes: how many tests passed, and each failure's messages by its test's id. */
record Run(long passed, Map<String, String> failures) {
  static Run of(Map<String, String> settings, List<Class<?>> classes) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .configurationParameters(settings)
                .selectors(classes.stream().map(DiscoverySelectors::selectClass).toList())
                .build(),
            listener);
    Map<String, String> failures = new TreeMap<>();
    listener
        .getSummary()
        .getFailures()
        .forEach(
            failure ->
                failures.put(
                    failure.getTestIdentifier().getUniqueId(),
                    Stream.iterate(failure.getException(), Objects::nonNull, Throwable::getCause)
                        .map(
                            each ->
                                each.toString()
                                    .replaceAll("(?s)\\[\\w*MergedContextConfiguration.*", ""))
                        .collect(Collectors.joining(" / "))));
    return new Run(listener.getSummary().getTestsSucceededCount(), failures);
  }
}
