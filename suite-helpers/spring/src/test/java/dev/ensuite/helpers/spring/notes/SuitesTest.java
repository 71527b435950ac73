package dev.ensuite.helpers.spring.notes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandboxes;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.transaction.annotation.Transactional;

/** Ensuite's own suites in a sandbox. */
class SuitesTest {
  static class Scopes extends Web implements BeforeSuite {
    @Autowired Prices client;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      notes.add("suite");
      prices.server(t).route("GET", "/v1/price", Reply.text(200, "7"));
      return ctx;
    }

    private void addsOverHttp(TestScope s) throws Exception {
      send("POST", Sandboxes.url(s) + "/future?text=" + s.name());
      assertAdded("suite", "group", s.name());
      assertThat(client.ask()).containsOnly("7");
    }

    @Test
    void subtests(TestGroup t) {
      notes.add("group");
      t.run("serial", this::addsOverHttp);
      t.run("again", this::addsOverHttp);
      for (int i = 0; i < 4; i++) {
        t.parallel("parallel" + i, this::addsOverHttp);
      }
    }

    @Test(parallel = true)
    void steps(TestGroup t) {
      t.step("first", s -> send("POST", Sandboxes.url(s) + "/plain?text=one"));
      t.step("second", s -> s.async(() -> notes.add("two")).get());
      t.step("third", s -> assertAdded("suite", "one", "two"));
    }

    @Test(parallel = true)
    @Sql(statements = "INSERT INTO note VALUES (1000, 'script')")
    void sql() {
      assertAdded("suite", "script");
    }

    @Test
    @Transactional
    void transactional(TestGroup t) {
      for (int i = 0; i < 2; i++) {
        t.parallel(
            "rolled back " + i,
            s -> {
              notes.add("pending");
              assertAdded("suite", "pending");
              assertThat(notes.commits()).doesNotContain("pending");
            });
      }
    }
  }

  static class InJupiter extends Web {
    @RepeatedTest(2)
    void test() {
      notes.add("own");
      assertAdded("own");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void suitesShareTheApplicationWithJupiter(int parallelism) throws Exception {
    Notes.STARTS.set(0);

    Launch.of(parallelism, Map.of("ensuite.sandbox.lanes", "1"), Scopes.class, InJupiter.class)
        .assertPasses(14);

    assertThat(Notes.STARTS).hasValue(1);
  }

  static class SharedPort extends Web {
    @LocalServerPort int port;

    private void add(TestScope s) throws Exception {
      assertThat(send("POST", "http://localhost:" + port + "/plain?text=own").body()).isEmpty();
      assertAdded("own");
    }

    @Test
    void test(TestGroup t) {
      t.run("alone", this::add);
      t.parallel("beside others", this::add);
    }
  }

  static class SharedMock extends Web {
    @MockitoBean Prices client;

    @Test
    void test(TestGroup t) {
      when(client.ask()).thenReturn(List.of("the group's"));
      t.run("stubs", s -> when(client.ask()).thenReturn(List.of("its own")));
      for (String name : List.of("calls", "calls again")) {
        t.run(
            name,
            s -> {
              assertThat(client.ask()).containsExactly("the group's");
              Mockito.verify(client).ask();
            });
      }
      for (String name : List.of("takes its turn", "takes the next")) {
        t.parallel(
            name,
            s -> {
              assertThat(client.ask()).containsExactly("the group's");
              when(client.ask()).thenReturn(List.of(name));
              notes.add(name);
              assertAdded(name);
            });
      }
    }
  }

  @org.junit.jupiter.api.Test
  void parallelSubtestsTakeTurnsAtAMockAndAreRefusedTheSharedPort() throws Exception {
    Launch run = Launch.of(1, SharedPort.class, SharedMock.class);

    assertThat(run.summary().getTestsSucceededCount()).isEqualTo(6);
    assertThat(run.failures())
        .singleElement()
        .asString()
        .contains("beside others", "Sandboxes.url(t)");
  }
}
