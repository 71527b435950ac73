package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.Calls.PATIENCE;
import static dev.ensuite.helpers.http.Calls.failures;
import static dev.ensuite.helpers.http.Calls.text;
import static dev.ensuite.helpers.http.Calls.to;
import static dev.ensuite.helpers.http.HttpChecks.bodyText;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Body;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** Whose stubs and failures are whose. */
@TestSuite(timeout = "1m")
class StrictnessTest implements BeforeSuite {
  HttpMock api;
  MockServer suites;

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    suites =
        api.server(t)
            .route("GET", "/who", Reply.text(200, "suite"))
            .route("GET", "/turn", Reply.sequence(Reply.text(200, "1"), Reply.text(200, "2")));
    return ctx;
  }

  @Test
  void serialScopesKeepTheUrlAndStartFromTheirParentsRoutes(TestGroup t) throws Exception {
    for (String name : List.of("a", "b")) {
      t.run(
          name,
          s -> {
            assertThat(api.server(s).url()).isEqualTo(suites.url());
            assertThat(suites.requests()).isEmpty();
            assertThat(text(suites, "/who") + text(suites, "/turn") + text(suites, "/turn"))
                .isEqualTo("suite12");
            suites.route("GET", "/who", Reply.text(200, name));
            assertThat(text(suites, "/who")).isEqualTo(name);
            suites.reset();
          });
    }
    t.step("step", s -> text(suites.route("GET", "/who", Reply.text(200, "step")), "/turn"));
    assertThat(text(suites, "/who") + text(suites, "/turn")).isEqualTo("step2");
    assertThat(suites.requests()).hasSize(3);
  }

  @Test
  void parallelScopesStubTheSamePathAndShareAQueuedReply(TestGroup t) {
    api.server(t).enqueue(Reply.text(200, "once"), path().is("/who"));
    List<String> inherited = new CopyOnWriteArrayList<>();
    for (int i = 0; i < 40; i++) {
      t.parallel(
          "case",
          s -> {
            inherited.add(text(api.server(s), "/who"));
            assertThat(text(api.server(s).route("GET", "/who", Reply.text(200, s.name())), "/who"))
                .isEqualTo(s.name());
          });
    }
    t.join();
    assertThat(inherited).hasSize(40).containsOnly("once", "suite").containsOnlyOnce("once");
  }

  @Test
  void eachMistakeFailsItsOwnScopeOnce() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              HttpMock mock = t.use(new HttpMock());
              MockServer server =
                  mock.server(t)
                      .route("GET", "/customers", Reply.status(200))
                      .route("GET", "/orders", Reply.status(200))
                      .route("PUT", "/stock", Reply.status(200));
              t.run(
                  "unexpected",
                  s ->
                      to(server)
                          .get("/order")
                          .verify(status(501), bodyText().contains("Unexpected request")));
              t.run("unused", s -> server.enqueue(Reply.status(200)));
              t.run(
                  "check",
                  s ->
                      text(
                          server.enqueue(
                              request ->
                                  Reply.text(200, request.verify(header("X").isPresent()).text())),
                          "/"));
              t.run(
                  "fatal",
                  s ->
                      text(
                          server.enqueue(
                              request -> {
                                throw s.fatal(
                                    "from %s",
                                    Context.current() == s.context() ? "its context" : "elsewhere");
                              }),
                          "/"));
              t.run(
                  "unreadable",
                  s -> Calls.raw(server, "GET /orders HTTP/1.1\r\nContent-Length: many\r\n\r\n"));
              t.parallel("wrong scope", s -> server.route("GET", "/", Reply.status(200)));
            });
    assertThat(failures(stats).stream().distinct())
        .satisfiesExactly(
            failure ->
                assertThat(failure)
                    .startsWith(
                        "unexpected: Unexpected request GET /order. The nearest stub is GET"
                            + " /orders"),
            failure ->
                assertThat(failure)
                    .startsWith("unused: No request came")
                    .contains("StrictnessTest.java:"),
            failure -> assertThat(failure).startsWith("check: GET / does not match"),
            failure -> assertThat(failure).isEqualTo("fatal: from its context"),
            failure -> assertThat(failure).startsWith("unreadable:").contains("Content-Length"),
            failure -> assertThat(failure).startsWith("wrong scope:").contains("server(s)"));
    assertThat(stats.subtests().get(1).failures().get(0).getStackTrace()[0].getFileName())
        .isEqualTo("StrictnessTest.java");
  }

  /** Each of these would outlast the suite's timeout if teardown waited for it. */
  @Test
  void whatIsInFlightEndsWithItsScope(TestGroup t) {
    Map<String, Responder> endless =
        Map.of(
            "delay",
            Reply.status(200).delay(Duration.ofHours(1)),
            "stream",
            ReplyStream.events(),
            "responder",
            request -> {
              new CountDownLatch(1).await();
              return Reply.status(200);
            });
    List<CompletableFuture<?>> calls = new CopyOnWriteArrayList<>();
    endless.forEach(
        (name, reply) -> {
          Body<TestScope> body =
              s -> {
                MockServer server = api.server(s).enqueue(reply);
                calls.add(
                    server
                        .client()
                        .sendAsync(
                            HttpRequest.newBuilder(server.url())
                                .POST(HttpRequest.BodyPublishers.noBody())
                                .build(),
                            HttpResponse.BodyHandlers.ofString()));
                server.nextRequest(PATIENCE);
              };
          t.run(name, body);
          t.parallel(name, body);
        });
    t.join();
    assertThat(calls)
        .hasSize(6)
        .allSatisfy(
            call ->
                assertThat(call.handle((response, failure) -> "ended").join()).isEqualTo("ended"));
  }
}
