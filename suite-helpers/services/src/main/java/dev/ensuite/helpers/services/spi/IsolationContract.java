package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Body;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A suite that proves the isolation rule for a helper. Extend it, declare the helper as a field,
 * and say in {@link #connect} how to write and read through it. Later versions may add tests.
 */
public abstract class IsolationContract implements BeforeSuite {
  private static final String SET_UP = "set-up";
  private static final int SIDE_BY_SIDE = 3;

  /** One connection to the helper's server. */
  public interface Client {
    /** Stores a short word, and returns once that is committed. */
    void add(String item) throws Exception;

    /** Returns all that is stored, in any order. */
    Collection<String> items() throws Exception;
  }

  // Stands for an application that has been started for the suite.
  private volatile @Nullable Client application;

  /** For subclasses. */
  protected IsolationContract() {}

  /**
   * Connects to {@code t}'s state. The client must keep the address that it has now, and must not
   * be closed with {@code t}: cutting it off is the helper's job.
   */
  protected abstract Client connect(TestScope t) throws Exception;

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws Exception {
    Client client = connect(t);
    client.add(SET_UP);
    application = client;
    return ctx;
  }

  private static void expect(Client client, String why, String... more) throws Exception {
    List<String> expected = Stream.concat(Stream.of(SET_UP), Stream.of(more)).sorted().toList();
    List<String> found = client.items().stream().sorted().toList();
    if (!found.equals(expected)) {
      throw new AssertionError(why + ": expected " + expected + ", and found " + found + ".");
    }
  }

  /** Checks that the scope starts from these items, and adds one. */
  private Client begin(TestScope t, String item, String... inherited) throws Exception {
    Client client = connect(t);
    expect(client, "A scope starts from its parent's state", inherited);
    client.add(item);
    expect(
        client,
        "A scope sees its own write and no other",
        Stream.concat(Stream.of(inherited), Stream.of(item)).toArray(String[]::new));
    return client;
  }

  /** Siblings never see each other, at any depth. */
  @Test
  public void subtestsStartFromTheirParent(TestGroup t) throws Exception {
    Client own = begin(t, "parent");
    for (String name : List.of("first", "second")) {
      t.group(
          name,
          child -> {
            begin(child, name, "parent");
            child.run("below", leaf -> begin(leaf, "leaf", "parent", name));
            child.run("below again", leaf -> begin(leaf, "leaf", "parent", name));
          });
      expect(own, "A child's changes are gone when it ends", "parent");
    }
  }

  /** A step leaves its changes to its group. */
  @Test
  public void stepsBuildOnEachOther(TestGroup t) {
    t.step("one", step -> begin(step, "one"));
    t.step("two", step -> begin(step, "two", "one"));
    t.run("after both", child -> begin(child, "three", "one", "two"));
  }

  /** Parallel scopes get copies, and a copy that is used again is clean. */
  @Test
  public void parallelSubtestsHaveCopies(TestGroup t) throws Exception {
    Client own = begin(t, "parent");
    for (int round = 1; round <= 2; round++) {
      for (int i = 1; i <= SIDE_BY_SIDE; i++) {
        String name = "copy-" + round + "-" + i;
        t.parallelGroup(
            name,
            child -> {
              begin(child, name, "parent");
              expect(own, "A parallel scope does not write to its parent's state", "parent");
              child.run("below", leaf -> begin(leaf, "leaf", "parent", name));
            });
      }
      t.join();
    }
  }

  /** A parallel test starts from the suite's state. */
  @Test(parallel = true)
  public void aParallelTestHasACopy(TestScope t) throws Exception {
    begin(t, "parallel");
    expect(requireNonNull(application), "A parallel test does not write to the suite's state");
  }

  /** A client that outlives its scope cannot write into a later one. */
  @Test
  public void connectionsEndWithTheirScope(TestGroup t) {
    List<Client> leaked = new CopyOnWriteArrayList<>();
    t.parallel("leaks from a copy", child -> leaked.add(begin(child, "copy")));
    t.join();
    t.run("leaks in place", child -> leaked.add(begin(child, "in-place")));
    Body<TestScope> later =
        child -> {
          Client own = connect(child);
          for (Client client : leaked) {
            try {
              client.add("leak");
            } catch (Exception refused) {
              child.log("The leaked client was refused, as it should be.", refused);
            }
          }
          expect(own, "A connection ends with the scope that it came from");
        };
    t.run("later in place", later);
    t.parallel("later on a copy", later);
  }

  /** An application that is started for the suite works on the state of each serial test. */
  @Test
  public void theSuitesClientStaysConnected(TestGroup t) {
    Client client = requireNonNull(application);
    for (String name : List.of("first", "second")) {
      t.run(
          name,
          child -> {
            Client own = connect(child);
            client.add(name);
            expect(own, "The suite's client writes to the running test's state", name);
            expect(client, "The suite's client reads the running test's state", name);
          });
    }
  }

  /** What is written between two tests reaches neither. */
  @Test
  public void aLateWriteIsUndone(TestScope t) throws Exception {
    expect(connect(t), "A write after an earlier test's end is undone");
    t.cleanupLast(() -> requireNonNull(application).add("late"));
  }

  /** Whichever of the two runs second checks the other's write. */
  @Test
  public void aLateWriteIsUndoneAgain(TestScope t) throws Exception {
    aLateWriteIsUndone(t);
  }
}
