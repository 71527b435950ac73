package example.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.BeforeSuite;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.postgres.Address;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.sandbox.LiveApp;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.ExtendWith;

/** Applications that have no framework. */
class LiveAppTest {
  private static String note(LiveApp app, TestScope t, String word) throws IOException {
    return Notes.get(app.url(t).resolve("/" + word));
  }

  private static List<TestStats> run(Class<?>... suites) {
    RunStats run = Ensuite.run(Map.of("ensuite.verbose", "true"), suites);
    assertThat(run.failures()).isEmpty();
    run.suites().forEach(suite -> assertThat(suite.failures()).isEmpty());
    return run.suites().stream().flatMap(suite -> suite.tests().stream()).toList();
  }

  private static void assertPasses(Class<?>... suites) {
    RunStats run = Ensuite.run(Map.of("ensuite.parallelism", "3"), suites);
    assertThat(run.passed()).as(run.toString()).isTrue();
  }

  static class InThisJvm implements BeforeSuite {
    Postgres db;
    HttpMock greeter;
    LiveApp notes =
        LiveApp.of(
            app ->
                app.manage(
                        new Notes(
                            0,
                            db.jdbcUrl(app),
                            greeter.server(app).url().resolve("/hello").toString()))
                    .url());

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws IOException {
      note(notes, t, "suite");
      return ctx;
    }

    @Test
    void parallelSubtestsHaveTheirParentsStateAndTheGroupGetsItBack(TestGroup t) throws Exception {
      note(notes, t, "group");
      greeter.server(t).route("GET", "/hello", Reply.text(200, "inherited"));
      CyclicBarrier together = new CyclicBarrier(2);
      for (String name : List.of("a", "b")) {
        t.parallel(
            name,
            s -> {
              together.await(1, TimeUnit.MINUTES);
              note(notes, s, name);
              assertThat(note(notes, s, "greet")).isEqualTo("suite group " + name + " inherited");
              assertThat(db.changes(s).inserted("notes")).hasSize(2);
            });
      }
      t.join();
      assertThat(db.changes(t).inserted("notes")).hasSize(1);
      t.step("a step", s -> note(notes, s, "step"));
      t.group(
          "below",
          g ->
              g.parallel(
                  "deep",
                  s -> assertThat(note(notes, s, "deep")).isEqualTo("suite group step deep")));
      assertThat(note(notes, t, "last")).isEqualTo("suite group step last");
    }

    @Test(parallel = true)
    void one(TestScope t) throws IOException {
      assertThat(note(notes, t, t.name())).isEqualTo("suite " + t.name());
      Address at = db.address(t);
      assertThat(at.uri())
          .hasScheme("postgres")
          .hasUserInfo(at.user() + ":" + at.password())
          .hasPort(at.port());
    }

    @Test(parallel = true)
    void two(TestScope t) throws IOException {
      one(t);
    }
  }

  @Test
  void eachTestHasAnInstanceWithItsParentsState(TestScope t) {
    Map<String, String> settings =
        Map.of("ensuite.parallelism", "3", "ensuite.report", t.tempDir().toString());
    RunStats run = Ensuite.run(settings, InThisJvm.class);
    assertThat(run.passed()).as(run.toString()).isTrue();
    assertThat(t.tempDir().resolve("index.html"))
        .content()
        .contains("\"application\",\"name\":\"LiveApp\"", "\"lane\",\"name\":\"LiveApp\"");
  }

  abstract static class SharedBase {
    static final AtomicInteger STARTS = new AtomicInteger();

    @Shared static MariaDb db = new MariaDb();

    @Shared
    static LiveApp notes =
        LiveApp.of(
            app -> {
              STARTS.incrementAndGet();
              return app.manage(new Notes(0, db.jdbcUrl(app), "")).url();
            });

    @Test
    void writes(TestScope t) throws IOException {
      assertThat(note(notes, t, "own")).isEqualTo("own");
      assertThat(db.changes(t).inserted("notes")).hasSize(1);
    }
  }

  static class First extends SharedBase {}

  static class Second extends SharedBase {}

  @Test
  void aSharedOneIsStartedOnceForAllSuites() {
    assertPasses(First.class, Second.class);
    assertThat(SharedBase.STARTS).hasValue(1);
  }

  @ExtendWith(EnsuiteExtension.class)
  static class InJupiter {
    Postgres db;
    LiveApp notes = LiveApp.of(app -> app.manage(new Notes(0, db.jdbcUrl(app), "")).url());

    @RepeatedTest(6)
    void writes(TestScope t) throws IOException {
      assertThat(note(notes, t, "own")).isEqualTo("own");
      assertThat(db.changes(t).inserted("notes")).hasSize(1);
    }
  }

  @Test
  void aJupiterClassHasOneTooInParallelOrNot() {
    for (String parallel : List.of("false", "true")) {
      Map<String, String> settings =
          Map.of(
              "junit.jupiter.execution.parallel.enabled",
              parallel,
              "junit.jupiter.execution.parallel.mode.default",
              "concurrent");
      assertThat(Run.of(settings, List.of(InJupiter.class))).isEqualTo(new Run(6, Map.of()));
    }
  }

  static class AsAProcess {
    Postgres db;
    LiveApp notes =
        LiveApp.command(
            app ->
                Command.java(Notes.class, Command.PORT)
                    .env("DATABASE", db.jdbcUrl(app))
                    .readyOnPort());

    @Test
    void aCrashes(TestScope t) {
      assertThatThrownBy(() -> note(notes, t, "crash")).isInstanceOf(IOException.class);
    }

    @Test
    void bGoesOn(TestScope t) throws IOException {
      assertThat(note(notes, t, "own")).isEqualTo("own");
    }
  }

  @Test
  void aCrashFailsItsOwnTestWithTheCodeAndTheOutput(TestScope t) {
    CapturedOutput output = t.captureOutput();
    List<TestStats> tests = run(AsAProcess.class);
    assertThat(tests.get(0).failures()).singleElement().asString().contains("exited with code 7");
    assertThat(output.out() + output.err()).contains("out of tea");
    assertThat(tests.get(1).failures()).isEmpty();
  }
}
