package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How helper fields are filled and ordered. */
class HelpersTest {
  static class Db extends Trace.Lasting {
    Db() {
      this("db");
    }

    Db(String name) {
      super(name);
    }
  }

  static class Seeder extends Trace.Lasting {
    Db db;

    Seeder() {
      super("seeder");
    }
  }

  static class Bundle implements Helper {
    Seeder seeder;
    Db db;
  }

  static class Parent {
    Trace.Lasting inherited = new Trace.Lasting("inherited");
  }

  static class Ordered extends Parent implements BeforeSuite {
    Seeder seeder;
    Object untyped = new Trace.Lasting("untyped");
    Db db = new Db("configured");
    Helper again = db;
    BeforeSuite lambda = capturing(new Db("captured"));

    static BeforeSuite capturing(Db captured) {
      return (ctx, t) -> {
        Trace.add("lambda with " + captured.name);
        return ctx;
      };
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      Trace.add("suite");
      return ctx;
    }

    @Test
    void wired() {
      assertThat(seeder.db).isSameAs(db);
    }
  }

  @Spec
  void needsComeFirstThenDeclarationOrderThenTheSuite() {
    Launch.run(Ordered.class).assertPassed();
    assertThat(Trace.lines())
        .containsExactly(
            "start inherited",
            "start configured",
            "start seeder",
            "start untyped",
            "lambda with captured",
            "suite",
            "stop untyped",
            "stop seeder",
            "stop configured",
            "stop inherited");
  }

  static class Implicit {
    Bundle bundle;

    @Test
    void oneServesAll() {
      assertThat(bundle.db).isNotNull().isSameAs(bundle.seeder.db);
    }
  }

  static class ByName {
    Db audit;
    Db db;
    Seeder seeder;

    @Test
    void picksTheSameName() {
      assertThat(seeder.db).isSameAs(db).isNotSameAs(audit);
    }
  }

  @Spec
  void aHelpersNullFieldGetsTheSuitesHelperOrOneMadeForAll() {
    Launch.run(Implicit.class, ByName.class).assertPassed();
  }

  @TestSuite
  abstract static class OneTest {
    void testOne() {}
  }

  static class Ambiguous extends OneTest {
    Db orders;
    Db audit;
    Seeder seeder;
  }

  static class Hen implements Helper {
    Egg egg;
  }

  static class Egg implements Helper {
    Hen hen;
  }

  static class Cyclic extends OneTest {
    Hen hen;
  }

  static class SharedCycle extends OneTest {
    @Shared Hen hen;
  }

  static class Abstract extends OneTest {
    BeforeTest hook;
  }

  static class NoConstructor extends OneTest {
    Trace.Lasting lasting;
  }

  static class FinalNull extends OneTest {
    final Db db = null;
  }

  static class Static extends OneTest {
    static Db db = new Db();
  }

  static class SharedValue extends OneTest {
    @Shared Db db = new Db();
  }

  static class SharedText extends OneTest {
    @Shared String text;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ambiguous | Seeder.db needs a Db, and the suite has several: [orders, audit]",
        "Cyclic | Hen hen -> Egg egg -> Hen hen",
        "SharedCycle | Hen hen -> Egg egg -> Hen hen",
        "Abstract | Abstract.hook cannot be created, as the type is abstract",
        "NoConstructor | NoConstructor.lasting cannot be created. Give the field a value",
        "FinalNull | FinalNull.db is final and null",
        "Static | Static.db is static. Add @Shared",
        "SharedValue | Make it static, or leave it null",
        "SharedText | is @Shared but is not a helper"
      })
  void aWrongFieldFailsTheSuiteBeforeAnyHook(String suite, String message) {
    Recording run = Launch.selecting(selectClass(HelpersTest.class.getName() + "$" + suite)).run();
    assertThat(run.failure("(suite)")).hasMessageContaining(message);
    assertThat(run.node("testOne").reason()).contains(message);
    assertThat(Trace.lines()).isEmpty();
  }

  static class AllHooks {
    Trace.Everything h = new Trace.Everything("h");

    @Test
    void a(TestGroup t) {
      t.group("g", g -> g.run("leaf", s -> Trace.add("body")));
    }

    @Test(skip = "no")
    void b() {}
  }

  @Spec
  void allSevenHooksRunInOrder() {
    Launch.run(AllHooks.class);
    assertThat(Trace.lines())
        .containsExactly(
            "start h",
            "h beforeTest a",
            "h beforeSubtest g",
            "h beforeSubtest leaf",
            "body",
            "h afterSubtest leaf",
            "h afterSubtest g",
            "h afterTest a",
            "h stats [a=PASSED, b=SKIPPED]",
            "stop h");
  }

  static class Uses {
    Db db;

    @Test
    void a(TestGroup t) {
      t.run("early", s -> {});
      Trace.Everything used = t.use(new Trace.Everything("used"));
      assertThat(t.use(used)).isSameAs(used);
      t.use(db);
      assertThat(t.use(new Seeder()).db).isSameAs(db);
      t.run("later", s -> s.use(used));
    }

    @Test
    void b(TestGroup t) {
      t.run("other", s -> {});
    }
  }

  @Spec
  void useStartsAHelperOnceForOneScope() {
    Launch.run(Uses.class).assertPassed();
    assertThat(Trace.lines())
        .containsExactly(
            "start db",
            "start used",
            "used beforeTest a",
            "start seeder",
            "used beforeSubtest later",
            "used afterSubtest later",
            "stop seeder",
            "used afterTest a",
            "stop used",
            "stop db");
  }

  @Spec
  void aFailedUseIsFatalEvenIfCaught() {
    IOException cause = new IOException("no room");
    BeforeTest failing =
        (ctx, t) -> {
          throw cause;
        };
    assertThat(Ensuite.dryRun(t -> catchThrowable(() -> t.use(failing))).failures())
        .containsExactly(cause);
  }
}
