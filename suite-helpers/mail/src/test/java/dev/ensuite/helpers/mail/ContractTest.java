package dev.ensuite.helpers.mail;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.util.List;
import java.util.concurrent.CompletableFuture;

class ContractTest extends IsolationContract {
  Mail mail;

  @Override
  protected Client connect(TestScope t) {
    Sender sender = Sender.to(mail.uri(t));
    return new Client() {
      @Override
      public void add(String item) throws Exception {
        sender.send(item);
      }

      @Override
      public List<String> items() {
        // SMTP cannot read, and a parallel test's own thread may not ask with its parent's scope.
        return CompletableFuture.supplyAsync(
                () -> mail.letters(t).stream().map(Letter::subject).toList(),
                task -> new Thread(null, task, "reader", 0, false).start())
            .join();
      }
    };
  }
}
