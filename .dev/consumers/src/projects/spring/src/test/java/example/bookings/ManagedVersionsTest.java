package example.bookings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Shared;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.cases.Table;
import dev.ensuite.helpers.expect.Expect;
import dev.ensuite.helpers.io.TestFiles;
import dev.ensuite.jupiter.EnsuiteExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The bridge and the kit on the Jupiter, Jackson and SnakeYAML that Boot manages. */
@ExtendWith(EnsuiteExtension.class)
@org.junit.jupiter.api.parallel.Isolated
class ManagedVersionsTest {
  @Shared RunningApp app;

  @Test
  void work(TestScope t) throws Exception {
    Expect.sameJson("{\"views\": 1.0, \"free\": 1}", app.api.get("/rooms/suite").text());
    assertThatThrownBy(() -> Expect.sameJson("{\"a\": 1}", "{\"a\": 2}"))
        .hasMessageContaining("node \"a\"");
    assertThatThrownBy(() -> Expect.sameYaml("0.10000000000000000001", "0.1"))
        .isInstanceOf(AssertionError.class);
    Expect.softly(t).assertThat(Table.read(TestFiles.create(t, "a.csv", "a;b\n1;2"))).hasSize(1);
  }
}
