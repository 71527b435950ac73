package dev.ensuite;

import java.util.List;

/**
 * The results of {@link Ensuite#run}.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface RunStats {
  /** Returns whether nothing failed, in any suite or in the run itself. */
  boolean passed();

  /** Returns the suites' results, in the order in which they were given. */
  List<SuiteStats> suites();

  /** Returns the failures that belong to no suite, such as a shared helper's failed teardown. */
  List<Throwable> failures();
}
