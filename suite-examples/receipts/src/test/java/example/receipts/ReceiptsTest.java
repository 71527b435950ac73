package example.receipts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.s3.S3;
import dev.ensuite.helpers.spring.Sandbox;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.mail.MailException;

@SpringBootTest
@Sandbox
class ReceiptsTest {
  S3 s3;
  Mail mail;

  @Autowired Receipts receipts;

  @Test
  void aReceiptIsStoredAndMailed(TestScope t) throws Exception {
    receipts.issue(7, "ada@example.com", "2 tea");

    assertThat(s3.changes(t).added("shop-receipts")).containsExactly("7.txt");
    Letter letter = mail.await(t, 1).get(0);
    assertThat(letter.subject()).isEqualTo("Your order 7");
    assertThat(letter.recipients()).containsExactly("ada@example.com");
    assertThat(letter.attachments().get(0).name()).isEqualTo("7.txt");
    assertThat(letter.links().get(0).toURL().openStream()).hasContent("2 tea");
  }

  @Test
  void aBusyServerIsTriedAgain(TestScope t) {
    mail.failNext(t, 2);
    receipts.issue(7, "ada@example.com", "1 cake");
    assertThat(mail.letters(t)).hasSize(1);
  }

  @Test
  void aRefusedLetterLeavesTheReceipt(TestScope t) {
    mail.refuse(t, "ada@example.com");
    assertThatThrownBy(() -> receipts.issue(8, "ada@example.com", "1 pot"))
        .isInstanceOf(MailException.class);
    assertThat(s3.keys(t, "shop-receipts")).containsExactly("8.txt");
  }
}
