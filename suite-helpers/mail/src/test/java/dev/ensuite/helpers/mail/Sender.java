package dev.ensuite.helpers.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.util.Properties;

/** A client on Jakarta Mail. */
record Sender(Session session) {
  static Sender to(URI server, String... settings) {
    Properties properties = new Properties();
    properties.put("mail.smtp.host", server.getHost());
    properties.put("mail.smtp.port", server.getPort());
    properties.put("mail.smtp.localhost", "localhost");
    properties.put("mail.from", "shop@example.com");
    for (int i = 0; i < settings.length; i += 2) {
      properties.put(settings[i], settings[i + 1]);
    }
    return new Sender(Session.getInstance(properties));
  }

  MimeMessage letter(String recipient, String subject) throws MessagingException {
    MimeMessage letter = new MimeMessage(session);
    letter.setFrom();
    letter.setRecipients(Message.RecipientType.TO, recipient);
    letter.setSubject(subject, "UTF-8");
    letter.setText("Hello");
    return letter;
  }

  void send(String subject) throws MessagingException {
    Transport.send(letter("buyer@example.com", subject));
  }

  void sendRaw(String text) throws MessagingException {
    MimeMessage letter = new MimeMessage(session, new ByteArrayInputStream(text.getBytes(UTF_8)));
    try (Transport transport = session.getTransport("smtp")) {
      transport.connect();
      transport.sendMessage(letter, InternetAddress.parse("buyer@example.com"));
    }
  }
}
