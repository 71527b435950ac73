package dev.ensuite.helpers.expect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.SuiteStats;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.mockito.ArgumentCaptor;
import org.mockito.Captor;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.Mockito;
import org.mockito.Spy;

/** Mockito's annotations on a suite's fields. */
class MockFieldsTest {
  static class Ledger {
    final List<String> lines = new ArrayList<>();
    final Object owner;

    Ledger(Object owner) {
      this.owner = owner;
    }

    void note(String line) {
      lines.add(line);
    }
  }

  static class Till {
    final Supplier<String> prices;
    final Ledger ledger;

    Till(Supplier<String> prices, Ledger ledger) {
      this.prices = prices;
      this.ledger = ledger;
    }

    void sell() {
      ledger.note(prices.get());
    }
  }

  @TestSuite
  static class Annotated {
    Mocks mocks;
    final Object owner = new Object();
    @Mock Supplier<String> prices;
    @Spy Ledger ledger = new Ledger(owner);
    @Captor ArgumentCaptor<String> noted;
    @InjectMocks Till till;

    void testA(TestScope t) {
      Mockito.when(prices.get()).thenReturn(t.name());
      till.sell();
      Mockito.verify(ledger).note(noted.capture());
      assertThat(noted.getAllValues()).containsExactly(t.name());
      assertThat(ledger.lines).containsExactly(t.name());
      assertThat(ledger.owner).isSameAs(owner);
    }

    void testB(TestScope t) {
      testA(t);
    }

    @Test(parallel = true)
    void testParallel() {}

    void testUnused() {
      Mockito.when(prices.get()).thenReturn("never");
    }
  }

  @Test
  void theyAreFreshForEachSerialTestAndRefusedForParallelOnes() {
    SuiteStats suite = Ensuite.run(Annotated.class).suites().get(0);
    assertThat(suite.failures()).isEmpty();
    assertThat(suite.tests().subList(0, 2)).allMatch(test -> test.outcome() == Outcome.PASSED);
    assertThat(suite.tests().get(2).failures().toString())
        .contains("runs in parallel", "prices", "Mocks.mock(t, type)");
    assertThat(suite.tests().get(3).failures().toString()).contains("never used");
  }
}
