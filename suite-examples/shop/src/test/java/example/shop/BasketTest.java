package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.cases.Cases;
import dev.ensuite.helpers.cases.FunctionTable;
import dev.ensuite.helpers.cases.Table;
import dev.ensuite.helpers.cases.Workflow;
import dev.ensuite.helpers.expect.Checks;
import dev.ensuite.helpers.expect.Expect;
import dev.ensuite.helpers.expect.Mocks;
import dev.ensuite.helpers.io.Env;
import dev.ensuite.helpers.io.Failing;
import dev.ensuite.helpers.io.TestBuffer;
import dev.ensuite.helpers.io.TestFiles;
import dev.ensuite.helpers.time.Clocks;
import dev.ensuite.helpers.time.ManualClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.mockito.Mockito;

/** The everyday kit. */
@TestSuite(parallel = true)
class BasketTest {
  static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

  static Basket withTea() {
    Basket basket = new Basket(Clocks.fixed(NOON));
    basket.add("tea", 2);
    return basket;
  }

  @Test
  void holdsWhatWasAdded(TestScope t) throws IOException {
    Basket basket = withTea();
    Expect.softly(t).assertThat(basket.lines()).hasSize(1).containsKey("tea");
    Expect.sameJson("{\"tea\": 2}", new ObjectMapper().writeValueAsString(basket.lines()));

    Checks<Basket> usable =
        Checks.on(Basket.class)
            .passes("is held", Basket::isHeld)
            .passes("has goods", b -> !b.lines().isEmpty());
    usable.verify(t, basket);
  }

  @Test
  void isLetGoAfterHalfAnHour(TestScope t) {
    ManualClock clock = Clocks.manual(NOON);
    Basket basket = new Basket(clock);
    Expect.never(t, Duration.ofMillis(20), () -> !basket.isHeld());

    t.async(() -> clock.advance(Duration.ofMinutes(30)));
    Expect.eventually(t, () -> assertThat(basket.isHeld()).isFalse());
  }

  @Test
  void asksItsClock(TestScope t) {
    Clock clock = Mocks.mock(t, Clock.class);
    Mockito.when(clock.instant()).thenReturn(NOON, NOON.plusSeconds(3600));

    assertThat(new Basket(clock).isHeld()).isFalse();
  }

  @Test
  void aFullDiskIsReported(TestScope t) {
    TestBuffer paper = TestBuffer.mustBeRead(t, "receipt");

    assertThatThrownBy(() -> withTea().print(Failing.output(paper, 3)))
        .isInstanceOf(IOException.class);
    assertThat(paper.text()).isEqualTo("2 t");
  }

  @Test
  void printsToAFile(TestScope t) throws IOException {
    Path file = TestFiles.create(t, TestFiles.randomName(t), "old receipt");
    withTea().print(t.manage(Files.newOutputStream(file)));

    assertThat(file).hasContent("2 tea");
  }

  @Test(exclusive = true)
  void findsItsRegion(TestScope t) {
    Env.set(t, "SHOP_REGION", "eu");

    assertThat(System.getenv("SHOP_REGION")).isEqualTo("eu");
  }

  record Addition(String sku, int count, int lines) {}

  @Test
  void keepsOnlyPositiveCounts(TestGroup t) {
    List<Addition> rows = Table.read(Path.of("src/test/resources/baskets.csv"), Addition.class);
    Cases.of(rows)
        .parallel()
        .run(
            t,
            (s, row) -> {
              Basket basket = new Basket(Clocks.ticking(NOON));
              basket.add(row.sku(), row.count());
              assertThat(basket.lines()).hasSize(row.lines());
            });
  }

  @Test
  void looksUpCounts(TestGroup t) {
    FunctionTable.<String, Integer>of(withTea().lines()::get)
        .given("tea")
        .returns(2)
        .given("mug")
        .returns(null)
        .given(null)
        .labelled("no SKU")
        .fails(NullPointerException.class)
        .run(t);
  }

  @Test
  void goesThroughAVisit(TestGroup t) {
    Workflow.of(s -> new Basket(Clocks.fixed(NOON)), s -> new ArrayList<String>())
        .step("tea")
        .lasting((s, basket, chosen) -> chosen.add("tea"))
        .alternative("a mug")
        .lasting((s, basket, chosen) -> chosen.add("mug"))
        .step("added")
        .lasting((s, basket, chosen) -> basket.add(chosen.get(0), 1))
        .check((s, basket, chosen) -> assertThat(basket.lines()).containsOnlyKeys(chosen))
        .step("put back")
        .once((s, basket, chosen) -> basket.add(chosen.get(0), -1))
        .check((s, basket, chosen) -> assertThat(basket.lines()).isEmpty())
        .run(t);
  }
}
