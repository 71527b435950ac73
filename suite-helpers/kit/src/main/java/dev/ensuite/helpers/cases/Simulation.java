package dev.ensuite.helpers.cases;

import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * One path through code that can fail. {@link #explore} runs a body once for every path on which
 * each open, step and close succeeds, throws an {@link IOException} or throws unchecked.
 *
 * <p>A path fails if a resource is leaked, closed twice or out of order, a fault is swallowed or
 * replaced, a writer is not aborted with the cause, or the body is not deterministic. The first
 * fault must be what the body throws or among its causes, and later ones may be suppressed. The
 * methods are safe on any thread, but must be reached in the same order each time.
 */
public final class Simulation {
  /** The code under test. */
  @FunctionalInterface
  public interface Scenario {
    /** Runs one path, and lets its faults out. */
    void run(Simulation sim) throws Exception;
  }

  /** A property of one step or resource. */
  public enum Trait {
    /** The step or the open always succeeds. */
    CANNOT_FAIL,
    /** The {@link IOException} of the step or the open need not be passed on. */
    MAY_BE_IGNORED,
    /** The resource's close and abort always succeed. */
    CLOSE_CANNOT_FAIL,
    /** The {@link IOException} of the resource's close or abort need not be passed on. */
    CLOSE_MAY_BE_IGNORED,
    /**
     * The resource is a writer whose close commits, so after a fault it must be aborted with the
     * cause.
     */
    MUST_ABORT,
    /** The resource need not be closed in the reverse order of opening. */
    ANY_ORDER
  }

  private final TestScope scope;
  private final Walk walk;

  Simulation(TestScope scope, Walk walk) {
    this.scope = scope;
    this.walk = walk;
  }

  /**
   * Runs a subtest of {@code t} for each path, named by its faults. When only some subtests are
   * selected, the other paths are still run to find those after them, and are not judged.
   *
   * @throws IllegalArgumentException if there are too many paths, or one has over 50 faults
   */
  public static void explore(TestGroup t, Scenario scenario) {
    explore(t, options(), scenario);
  }

  /** Like {@link #explore(TestGroup, Scenario)}, with options. */
  public static void explore(TestGroup t, Options options, Scenario scenario) {
    new Explorer(t, options.plan, options.relaxed, scenario).run();
  }

  /** Returns the default options: serial and strict. */
  public static Options options() {
    return new Options(Plan.DEFAULT, false);
  }

  /** Returns this path's subtest, or the group if the path is not selected. */
  public TestScope scope() {
    return scope;
  }

  /** Does one piece of work, which may fail. */
  public void step(String name, Trait... traits) throws IOException {
    walk.step(name, List.of(traits), true);
  }

  /** Opens a resource, which may fail. One that opened must be closed or aborted. */
  public Resource open(String name, Trait... traits) throws IOException {
    return new Resource(walk, walk.open(name, List.of(traits)));
  }

  /**
   * Returns {@code target} behind an interface of your own, with each call as a step. A method that
   * cannot throw an {@link IOException} gets unchecked faults only. If the interface has {@code
   * close()}, wrapping opens a resource; if it also has {@code abort(Throwable)}, that is a
   * {@linkplain Trait#MUST_ABORT writer}. The target is closed whatever is injected.
   */
  public <I> I wrap(String name, Class<I> type, I target, Trait... traits) throws IOException {
    return Wrapper.wrap(walk, name, type, target, List.of(traits));
  }

  /** Something that was opened on this path. */
  public static final class Resource implements Closeable {
    private final Walk walk;
    private final Walk.Held held;

    private Resource(Walk walk, Walk.Held held) {
      this.walk = walk;
      this.held = held;
    }

    /**
     * Releases the resource, and may fail all the same. The first close after an abort does
     * nothing.
     */
    @Override
    public void close() throws IOException {
      walk.close(held, true);
    }

    /** Releases the resource without committing, and may fail all the same. */
    public void abort(Throwable cause) throws IOException {
      walk.abort(held, cause, true);
    }
  }

  /** How paths are run and judged. It is immutable: each call returns new options. */
  public static final class Options {
    private final Plan plan;
    private final boolean relaxed;

    private Options(Plan plan, boolean relaxed) {
      this.plan = plan;
      this.relaxed = relaxed;
    }

    /**
     * After an unchecked fault, asks only that some fault comes out and that nothing is closed
     * twice.
     */
    public Options relaxed() {
      return new Options(plan, true);
    }

    /** Runs the paths as parallel subtests, in rounds that each end with {@link TestGroup#join}. */
    public Options parallel() {
      return new Options(plan.inParallel(), relaxed);
    }

    /** Sets the most paths that there may be. */
    public Options limit(int most) {
      return new Options(plan.upTo(most), relaxed);
    }
  }
}
