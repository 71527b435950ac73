package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Helpers that outlive the scope which starts them. */
class OpenScopeTest {
  static final Key<String> URL = Key.named("url");

  static class Server extends Trace.Everything {
    Server() {
      super("server");
    }

    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws Exception {
      return super.beforeSuite(ctx, t).with(URL, "the url");
    }
  }

  static class Client extends Trace.Lasting {
    Server server;

    Client() {
      super("client");
    }
  }

  static class Visitors implements BeforeSuite, BeforeTest {
    HelperScope scope;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      scope = t.openScope("the servers", Map.of("server", new Server()));
      return ctx;
    }

    @Override
    public Context beforeTest(Context ctx, TestScope t) throws Exception {
      return scope.enter(ctx.with(scope.context()), t);
    }

    @Test
    void one(Context ctx) {
      assertThat(ctx.get(URL)).isEqualTo("the url");
      scope.close();
      Trace.add("closed");
    }

    @Test
    void two() {}
  }

  @Spec
  void itClosesOnceThoseThatEnteredHaveEndedAndAdmitsNoMore() {
    Recording run = Launch.run(Visitors.class);

    assertThat(Trace.lines())
        .containsExactly(
            "start server",
            "server beforeTest one",
            "closed",
            "server afterTest one",
            "stop server");
    assertThat(run.failure("two")).hasMessageContaining("the servers, which has been closed");
  }

  static class Opener {
    @Test
    void opens(TestScope t) {
      Client client = new Client();
      Server server = new Server();
      Map<String, Helper> helpers = new LinkedHashMap<>();
      helpers.put("client", client);
      helpers.put("server", server);

      assertThat(t.openScope("both", helpers).context().get(URL)).isEqualTo("the url");
      assertThat(client.server).isSameAs(server);
      t.cleanup(() -> Trace.add("the test ends"));
    }
  }

  @Spec
  void itsHelpersGetEachOtherAndLastUntilTheRunEnds() {
    Launch.run(Opener.class).assertPassed();

    assertThat(Trace.lines())
        .containsExactly(
            "start server", "start client", "the test ends", "stop client", "stop server");
  }

  static class BadStart {
    @Test
    void opens(TestScope t) {
      Map<String, Helper> helpers = new LinkedHashMap<>();
      helpers.put("server", new Server());
      helpers.put(
          "broken",
          (BeforeSuite)
              (ctx, scope) -> {
                throw new IOException("no room");
              });

      assertThatThrownBy(() -> t.openScope("both", helpers)).hasMessageContaining("no room");
      assertThat(Trace.lines()).containsExactly("start server", "stop server");
    }
  }

  @Spec
  void aFailedStartIsTornDownAndIsTheCallersAlone() {
    Launch.run(BadStart.class).assertPassed();
  }

  @Spec
  void aFailedStopFailsTheRun() {
    assertThatThrownBy(() -> Launch.run(BadStop.class).assertPassed())
        .hasStackTraceContaining("stuck");
  }

  static class BadStop {
    @Test
    void opens(TestScope t) {
      t.openScope("one", Map.of())
          .cleanup(
              () -> {
                throw new IOException("stuck");
              });
    }
  }
}
