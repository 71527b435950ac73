package dev.ensuite.helpers.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.services.spi.AppProperties;
import jakarta.mail.Message;
import jakarta.mail.SendFailedException;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;

@TestSuite(parallel = true)
class MailTest {
  Mail mail;

  private static MimeBodyPart part(String text, String charset, String kind) throws Exception {
    MimeBodyPart part = new MimeBodyPart();
    part.setText(text, charset, kind);
    return part;
  }

  @Test
  void aLetterIsDecoded(TestScope t) throws Exception {
    String subject = "Grüße, " + "and a subject that is folded ".repeat(4) + "☕";
    MimeMessage sent =
        Sender.to(mail.uri(t), "mail.smtp.from", "bounce@example.com")
            .letter("a@example.com", subject);
    sent.setFrom(new InternetAddress("shop@example.com", "Teeladen Süd", "UTF-8"));
    sent.setRecipients(Message.RecipientType.BCC, "hidden@example.com");
    MimeBodyPart both = new MimeBodyPart();
    both.setContent(
        new MimeMultipart(
            "alternative",
            part("Süß.\n.\n(See https://shop.test/a_b?x=1&y=2).", "ISO-8859-1", "plain"),
            part(
                "<a href='https://shop.test/ok?t=a b&amp;u=%'>ok</a><a href=mailto:x@y>x</a>"
                    + "<a href='https://shop.test/a_b?x=1&amp;y=2'>again</a>",
                "UTF-8", "html")));
    MimeBodyPart file = part("1 tea", "UTF-8", "plain");
    file.setFileName("Rechnung März.txt");
    sent.setContent(new MimeMultipart(both, file));
    Transport.send(sent);

    Letter letter = mail.await(t, 1).get(0);
    assertThat(letter.subject()).isEqualTo(subject);
    assertThat(letter.sender()).isEqualTo("shop@example.com");
    assertThat(letter.recipients()).containsExactly("a@example.com", "hidden@example.com");
    assertThat(letter.headers().get("from")).singleElement().asString().contains("Teeladen Süd");
    assertThat(letter.headers().get("return-path")).containsExactly("<bounce@example.com>");
    assertThat(letter.text()).startsWith("Süß.\n.\n(See");
    assertThat(letter.html()).startsWith("<a href");
    assertThat(letter.links())
        .map(URI::toString)
        .containsExactly("https://shop.test/ok?t=a%20b&u=%25", "https://shop.test/a_b?x=1&y=2");
    assertThat(letter.attachments())
        .map(each -> each.name() + " " + each.contentType() + " " + new String(each.bytes(), UTF_8))
        .containsExactly("Rechnung März.txt text/plain 1 tea");
  }

  @Test
  void aDamagedLetterIsKept(TestScope t) throws Exception {
    Sender sender = Sender.to(mail.uri(t));
    sender.sendRaw("Subject: one\r\nContent-Type: multipart/mixed; boundary=x\r\n\r\nno parts\r\n");
    sender.sendRaw(
        "Subject: =?odd?Q?two?=\r\nContent-Type: text/plain; charset=odd\r\n\r\ntea\r\n");
    List<Letter> letters = mail.await(t, 2);
    assertThat(letters).map(Letter::subject).containsExactly("one", "=?odd?Q?two?=");
    assertThat(letters.get(0).text()).contains("no parts");
    assertThat(letters.get(1).text()).isEqualTo("tea");
  }

  @Test
  void startTlsAndAnyLoginNeedNoChangeToTheClient(TestScope t) throws Exception {
    for (String way : List.of("PLAIN", "LOGIN", "XOAUTH2")) {
      Sender sender =
          Sender.to(
              mail.uri(t),
              "mail.smtp.starttls.enable",
              "true",
              "mail.smtp.starttls.required",
              "true",
              "mail.smtp.ssl.checkserveridentity",
              "true",
              "mail.smtp.auth.mechanisms",
              way,
              "mail.smtp.auth",
              "true");
      Transport.send(sender.letter("a@example.com", way), "production", "secret");
    }
    assertThat(mail.letters(t)).map(Letter::text).containsExactly("Hello", "Hello", "Hello");
  }

  @Test
  void faultsAreInheritedAndEndWithTheirScope(TestGroup t) throws Exception {
    mail.refuse(t, "Gone@example.com");
    t.run(
        "faulty",
        s -> {
          Sender sender = Sender.to(mail.uri(s));
          assertThatThrownBy(() -> Transport.send(sender.letter("gone@example.com", "lost")))
              .isInstanceOf(SendFailedException.class)
              .hasStackTraceContaining("550 5.1.1");
          mail.failNext(s, 2);
          for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> sender.send("early")).hasStackTraceContaining("451 4.3.0");
          }
          sender.send("third");
          assertThatThrownBy(() -> mail.await(s, 2, Duration.ZERO))
              .hasMessageContainingAll(
                  "for 2 letters, and got 1",
                  "refused: the recipient gone@",
                  "for now",
                  "\"third\"");
          mail.failNext(s, 1);
        });
    Sender.to(mail.uri(t)).send("after");
    assertThat(mail.letters(t)).map(Letter::subject).containsExactly("after");
  }

  @Test
  void aWaitCountsOnlyWhatComesAfterTheStart(TestGroup t) throws Exception {
    Sender.to(mail.uri(t)).send("parent's");
    t.run(
        "child",
        s -> {
          s.async(() -> Sender.to(mail.uri(s)).send("child's"));
          assertThat(mail.await(s, 1)).map(Letter::subject).containsExactly("child's");
          assertThat(mail.letters(s)).hasSize(2);
        });
  }

  @Test
  void aLetterPastTheLimitIsRefused(TestScope t) throws Exception {
    MimeMessage large = Sender.to(mail.uri(t)).letter("a@example.com", "large");
    large.setText(("x".repeat(63) + "\n").repeat(26 << 14));
    assertThatThrownBy(() -> Transport.send(large)).hasStackTraceContaining("552 5.3.4");
    assertThat(mail.letters(t)).isEmpty();
  }

  /** The address is not one of loopback's, and yet could lead only to this test's own port. */
  @Test
  void noLetterLeavesTheMachine(TestScope t) {
    assertThatThrownBy(
            () -> Sender.to(URI.create("smtp://0.0.0.0:" + mail.uri(t).getPort())).send("x"))
        .hasStackTraceContaining("no mail may leave the machine");
    assertThat(mail.letters(t)).isEmpty();
  }

  @Test
  void anyPrefixOfPropertiesIsLedHere(TestScope t) {
    Map<String, String> own =
        Map.of(
            "app.mail.host", "mail.invalid",
            "app.mail.port", "465",
            "app.mail.ssl", "true",
            "app.mail.user", "shop",
            "SMTP_HOST", "mail.invalid",
            "app.mail.imap.host", "mail.invalid",
            "app.mail.imap.port", "993",
            "app.email.footer.host", "shop.invalid");
    String port = "" + mail.uri(t).getPort();
    assertThat(mail.properties(t, new AppProperties(own.keySet(), own::get), false))
        .isEqualTo(
            Map.of(
                "app.mail.host", "127.0.0.1",
                "app.mail.port", port,
                "app.mail.ssl", "false",
                "SMTP_HOST", "127.0.0.1",
                "SMTP_PORT", port));
  }
}
