package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.services.Isolated;
import java.util.List;

/** The isolation rule for a service of one's own. */
class MailTest {
  Isolated<MailStore> mail = Isolated.of(MailStore::new);

  @Test
  void eachSubtestStartsFromItsParent(TestGroup t) {
    mail.get(t).sent.add("welcome");
    for (String subject : List.of("receipt", "reminder")) {
      t.parallel(
          subject,
          s -> {
            mail.get(s).sent.add(subject);
            assertThat(mail.get(s).sent).containsExactly("welcome", subject);
          });
    }
  }
}
