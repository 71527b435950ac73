package alone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.cases.Table;
import dev.ensuite.helpers.expect.Expect;
import dev.ensuite.helpers.expect.Mocks;
import dev.ensuite.helpers.io.Env;
import dev.ensuite.helpers.io.TestFiles;
import java.io.IOException;
import java.util.List;

class KitTest {
  @Test
  void works(TestScope t) throws IOException {
    Expect.sameYaml("a: 1", "{a: 1.0}");
    Expect.softly(t).assertThat(Table.read(TestFiles.create(t, "a.csv", "a,b\n1,2"))).hasSize(1);
    assertThat(TestFiles.createJson(t, "a.json", List.of(1))).hasContent("[1]");

    assertThatThrownBy(() -> Mocks.mock(t, Runnable.class))
        .hasMessageContaining("Add org.mockito:");
    assertThatThrownBy(() -> Env.set(t, "A", "1")).hasMessageContaining("Add uk.org.webcompere:");
    assertThat(TestFiles.createXml(t, "a.xml", 1)).hasContent("<Integer>1</Integer>");
  }
}
