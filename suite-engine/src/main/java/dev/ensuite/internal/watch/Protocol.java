package dev.ensuite.internal.watch;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the two JVMs tell each other. All that must survive a new worker is in here. */
final class Protocol {
  private Protocol() {}

  /** The class loaders of a worker, from the one that lasts longest. */
  enum Level {
    LIBRARIES,
    APPLICATION,
    TESTS
  }

  /**
   * Asks for one run.
   *
   * @param filter a part of the names of the tests to run, or empty
   * @param failed the ids of the tests that failed when they last ran
   * @param written the files that have changed or gone since the last run
   * @param learned the classes that a lower loader has asked for by name
   * @param insists whether to run even if the build seems to be at work
   */
  record Order(
      Map<String, String> settings,
      List<String> names,
      String filter,
      boolean onlyFailed,
      Set<String> failed,
      Set<String> written,
      Map<String, Level> learned,
      boolean insists)
      implements Serializable {}

  /** The answer to an order. */
  sealed interface Reply extends Serializable {}

  /** The build is not done. If that is not {@code certain}, it may be after all. */
  record Unfinished(String reason, boolean certain) implements Reply {}

  /** Only a new JVM can be trusted with this order. */
  record Afresh(String reason, Map<String, Level> learned) implements Reply {}

  record Done(Set<String> failed, Map<String, Level> learned, String summary) implements Reply {}

  static void say(String sentence) {
    System.out.println("Ensuite: " + sentence);
  }
}
