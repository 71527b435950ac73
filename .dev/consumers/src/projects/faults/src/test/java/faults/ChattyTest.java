package faults;

import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.util.concurrent.CompletableFuture;

@TestSuite(parallel = true)
class ChattyTest {
  @Test
  void table(TestGroup t) {
    t.cleanup(() -> System.out.println("group"));
    for (int i = 0; i < 12; i++) {
      t.parallel("case" + i, ChattyTest::chat);
    }
  }

  @Test(exclusive = true)
  void serial(TestScope t) throws Exception {
    chat(t);
  }

  private static void chat(TestScope t) throws Exception {
    System.out.println("body " + t.path());
    t.async(() -> System.out.println("task " + t.path())).get();
    CompletableFuture.runAsync(
            () -> System.err.println("pool " + t.path()),
            Context.propagating(task -> new Thread(task).start()))
        .get();
  }
}
