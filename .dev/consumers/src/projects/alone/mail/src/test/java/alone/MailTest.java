package alone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Mail;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.Socket;

class MailTest {
  Mail mail;

  @Test
  void works(TestScope t) throws Exception {
    try (Socket socket = new Socket("127.0.0.1", mail.uri(t).getPort())) {
      String talk = "HELO me\r\nMAIL FROM:<a@example.com>\r\nRCPT TO:<b@example.com>\r\nDATA\r\n";
      socket.getOutputStream().write(talk.getBytes(UTF_8));
      BufferedReader answers =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      t.check(() -> answers.lines().anyMatch(line -> line.startsWith("354")));
      socket
          .getOutputStream()
          .write("Subject: tea\r\n\r\nhttp://shop.test\r\n.\r\n".getBytes(UTF_8));
      t.check(() -> mail.await(t, 1).get(0).links().size() == 1);
    }
  }
}
