package dev.ensuite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** The suites and helpers of the model test. What they do is up to the current {@link Scenario}. */
final class ModelSuites {
  static final List<Class<?>> ALL =
      List.of(Serial.class, Mixed.class, LocksAThenB.class, LocksBThenA.class, Timed.class);

  private ModelSuites() {}

  /** A helper with after-hooks only. Its fields are the edges of the helper graph. */
  static class Closer implements AfterSuite, AfterTest, AfterSubtest {
    final String id;
    Object left;
    Object right;

    Closer(String id) {
      this.id = id;
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) throws Exception {
      Scenario.current.tearDown(t, "afterSuite " + id);
    }

    @Override
    public void afterTest(Context ctx, TestScope t) throws Exception {
      Scenario.current.tearDown(t, "afterTest " + id);
    }

    @Override
    public void afterSubtest(Context ctx, TestScope t) throws Exception {
      Scenario.current.tearDown(t, "afterSubtest " + id);
    }
  }

  /** A helper with all the hooks. */
  static class Opener extends Closer implements BeforeSuite, BeforeTest, BeforeSubtest, WithStats {
    final Key<String> key = Key.named("opened");

    Opener(String id) {
      super(id);
    }

    private Context open(String level, Context ctx, TestScope t) throws Exception {
      Scenario scenario = Scenario.current;
      for (Object need : Arrays.asList(left, right)) {
        scenario.expect(
            !(need instanceof Opener first) || ctx.find(first.key).equals(Optional.of(t.path())),
            id + " came before a helper that it needs, in " + t);
      }
      scenario.act(t, "before" + level + " " + id);
      scenario.visit(t).pushed.add("after" + level + " " + id);
      return ctx.with(key, t.path());
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      return open("Suite", ctx, t);
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) throws Exception {
      return open("Test", ctx, t);
    }

    @Override
    public Context beforeSubtest(Context ctx, TestScope t) throws Exception {
      return open("Subtest", ctx, t);
    }

    @Override
    public void handleStats(Context ctx, TestScope t, SuiteStats stats) throws Exception {
      Scenario scenario = Scenario.current;
      scenario.expect(
          !scenario.visit(t).tearingDown, "handleStats of " + t + " came after teardown began");
      scenario.statsSeen.put(
          t.name(),
          stats.tests().stream().map(test -> test.path() + " " + test.outcome()).toList());
      scenario.fault(t, "handleStats " + id, false);
    }
  }

  static class RunLong extends Opener {
    RunLong() {
      super("shared");
    }
  }

  /** Comes first, to note the locks that each suite and test must be holding. */
  record Holder(Class<?> suite) implements BeforeSuite, BeforeTest {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      Scenario.current.hold(t, List.of(suite.getAnnotation(TestSuite.class).locks()), false);
      return ctx;
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      Test test =
          Arrays.stream(suite.getMethods())
              .filter(method -> method.getName().equals(t.name()))
              .findAny()
              .orElseThrow()
              .getAnnotation(Test.class);
      Scenario.current.hold(t, List.of(test.locks()), test.exclusive());
      return ctx;
    }
  }

  @TestSuite
  abstract static class Base {
    final Holder holder = new Holder(getClass());
    @Shared RunLong shared;
    final Object first;
    final List<Closer> second;

    Base() {
      SplittableRandom random = Scenario.current.random("graph " + getClass());
      List<Closer> made = new ArrayList<>(Collections.singleton(null));
      for (int i = random.nextInt(5); i > 0; i--) {
        Closer helper =
            random.nextInt(4) == 0 ? new Closer("closer" + i) : new Opener("opener" + i);
        helper.left = made.get(random.nextInt(made.size()));
        helper.right = made.get(random.nextInt(made.size()));
        made.add(helper);
      }
      first = made.get(made.size() - 1);
      second = Arrays.asList(made.get(random.nextInt(made.size())));
    }

    @Test
    public void leaf(TestScope t) throws Exception {
      Scenario.current.leaf(t);
    }

    @Test
    public void tree(TestGroup t) throws Exception {
      Scenario.current.group(t);
    }
  }

  static class Serial extends Base {}

  @TestSuite(parallel = true)
  static class Mixed extends Base {
    @Test(locks = {"b", "a"})
    public void both(TestGroup t) throws Exception {
      tree(t);
    }

    @Test(exclusive = true, locks = "a")
    public void alone(TestGroup t) throws Exception {
      tree(t);
    }
  }

  @TestSuite(parallel = true, locks = "a")
  static class LocksAThenB extends Base {
    @Test(locks = "b")
    public void other(TestGroup t) throws Exception {
      tree(t);
    }

    @Test(locks = {"a", "b"})
    public void own(TestScope t) throws Exception {
      leaf(t);
    }
  }

  @TestSuite(parallel = true, locks = "b")
  static class LocksBThenA extends Base {
    @Test(locks = "a", exclusive = true)
    public void other(TestScope t) throws Exception {
      leaf(t);
    }
  }

  @TestSuite(parallel = true)
  static class Timed extends Base {
    @Test(timeout = "15ms", locks = "c")
    public void timedTree(TestGroup t) throws Exception {
      tree(t);
    }

    @Test(timeout = "15ms", locks = "c")
    public void timedLeaf(TestScope t) throws Exception {
      leaf(t);
    }
  }
}
