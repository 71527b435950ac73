package example.benchmarks;

import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Mail;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.net.URI;
import java.util.Properties;

/** The cost of a test that finds no letter, sends one, and is cleaned up after. */
final class CleanMail {
  private CleanMail() {}

  private static Session session(URI server) {
    Properties properties = new Properties();
    properties.setProperty("mail.smtp.host", server.getHost());
    properties.setProperty("mail.smtp.port", Integer.toString(server.getPort()));
    properties.setProperty("mail.smtp.localhost", "localhost");
    properties.setProperty("mail.from", "shop@example.com");
    return Session.getInstance(properties);
  }

  private static void send(Session session) throws MessagingException {
    MimeMessage letter = new MimeMessage(session);
    letter.setRecipients(Message.RecipientType.TO, "buyer@example.com");
    letter.setText("Thank you.");
    Transport.send(letter);
  }

  static void compare(TestGroup t) throws Exception {
    Mail mail = t.use(new Mail());
    Session kept = session(mail.uri(t));
    Body<TestScope> body =
        s -> {
          send(kept);
          s.check(() -> mail.letters(s).size() == 1);
        };
    Session neverCleaned = session(t.use(new Mail()).uri(t));
    new Race("A clean mail server")
        .add("Ensuite", 300, () -> t.run("test", body))
        .add("no cleanup", 300, () -> send(neverCleaned))
        .run(7);
  }
}
