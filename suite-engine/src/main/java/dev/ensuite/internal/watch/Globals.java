package dev.ensuite.internal.watch;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TimeZone;

/** What a test can set for the whole JVM. The next run gets it as a cold one would. */
final class Globals {
  private record Values(Map<Object, Object> properties, Locale locale, TimeZone zone) {
    static Values now() {
      TimeZone zone = TimeZone.getDefault(); // which sets a property
      return new Values(new HashMap<>(System.getProperties()), Locale.getDefault(), zone);
    }
  }

  private final InputStream in = System.in;
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final Values first = Values.now();
  private volatile Values accepted = first;

  /** What has been set until an application is up stays for as long as that does. */
  void accept() {
    accepted = Values.now();
  }

  void forget() {
    accepted = first;
  }

  void restore() {
    Values wanted = accepted;
    Properties now = System.getProperties();
    now.keySet().retainAll(wanted.properties.keySet());
    wanted.properties.forEach(
        (key, value) -> {
          // One that has gone back to its first value was meant only for that run.
          if (!Objects.equals(now.get(key), first.properties.get(key))) {
            now.put(key, value);
          }
        });
    Locale.setDefault(wanted.locale);
    TimeZone.setDefault(wanted.zone);
    System.setIn(in);
    System.setOut(out);
    System.setErr(err);
  }
}
