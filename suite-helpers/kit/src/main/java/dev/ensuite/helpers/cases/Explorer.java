package dev.ensuite.helpers.cases;

import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Skips;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds paths round by round: each path that has run shows the paths with one more, later, fault.
 * So a path's name is known before its subtest starts.
 */
final class Explorer {
  private static final int MAX_FAULTS = 50;

  private final TestGroup group;
  private final Plan plan;
  private final boolean relaxed;
  private final Simulation.Scenario scenario;
  private long found = 1;

  Explorer(TestGroup group, Plan plan, boolean relaxed, Simulation.Scenario scenario) {
    this.group = group;
    this.plan = plan;
    this.relaxed = relaxed;
    this.scenario = scenario;
  }

  void run() {
    List<Course> round = List.of(Course.NO_FAULTS);
    for (int faults = 0; !round.isEmpty(); faults++) {
      if (faults > MAX_FAULTS) {
        throw new IllegalArgumentException(
            "The simulation of "
                + group.path()
                + " has a path with over "
                + MAX_FAULTS
                + " faults. Bound its retries.");
      }
      List<Course> next = new ArrayList<>();
      // In batches, so that too many paths are refused before a whole round has run.
      int batch = plan.parallel() ? 64 : 1;
      for (int from = 0; from < round.size(); from += batch) {
        follow(round.subList(from, Math.min(round.size(), from + batch)), next);
      }
      round = next;
    }
  }

  private void follow(List<Course> courses, List<Course> next) {
    List<Walk> walks =
        courses.stream().map(course -> new Walk(course, relaxed, plan.limit())).toList();
    for (Walk walk : walks) {
      plan.start(group, walk.course.name(), s -> walk.judge(attempt(s, walk)).forEach(s::error));
    }
    if (plan.parallel()) {
      group.join();
    }
    for (Walk walk : walks) {
      if (!walk.hasBegun() && !Thread.currentThread().isInterrupted()) {
        Throwable thrown = attempt(group, walk);
        if (thrown instanceof InterruptedException) {
          Thread.currentThread().interrupt();
        }
      }
      List<Course> longer = walk.branches();
      found += longer.size();
      plan.admit("The simulation of " + group.path(), found);
      next.addAll(longer);
    }
  }

  private @Nullable Throwable attempt(TestScope scope, Walk walk) {
    walk.begin();
    try {
      scenario.run(new Simulation(scope, walk));
      return null;
    } catch (Exception | AssertionError | Walk.Endless e) {
      if (scope != group) {
        Skips.rethrowIfSkip(e);
      }
      return e;
    }
  }
}
