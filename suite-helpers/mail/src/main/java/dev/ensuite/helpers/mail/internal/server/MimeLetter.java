package dev.ensuite.helpers.mail.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.services.spi.Messages;
import jakarta.mail.Header;
import jakarta.mail.MessagingException;
import jakarta.mail.Part;
import jakarta.mail.Session;
import jakarta.mail.internet.ContentType;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.internet.MimePart;
import jakarta.mail.internet.MimePartDataSource;
import jakarta.mail.internet.MimeUtility;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A letter that is decoded as it arrives. What cannot be decoded is kept as it came. */
final class MimeLetter implements Letter {
  private static final Session SESSION = session();

  private static final class File implements Attachment {
    private final String name;
    private final String contentType;
    private final byte[] bytes;

    File(String name, String contentType, byte[] bytes) {
      this.name = name;
      this.contentType = contentType;
      this.bytes = bytes;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String contentType() {
      return contentType;
    }

    @Override
    public byte[] bytes() {
      return bytes.clone();
    }

    @Override
    public String toString() {
      return Messages.quoted(name) + " (" + contentType + ", " + bytes.length + " bytes)";
    }
  }

  private final List<String> recipients;
  private final SortedMap<String, List<String>> headers =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<String> text = new ArrayList<>();
  private final List<String> html = new ArrayList<>();
  private final List<Attachment> attachments = new ArrayList<>();
  private String sender;

  private MimeLetter(String sender, List<String> recipients) {
    this.sender = sender;
    this.recipients = List.copyOf(recipients);
  }

  private static Session session() {
    Properties lenient = new Properties();
    lenient.setProperty("mail.mime.address.strict", "false");
    lenient.setProperty("mail.mime.allowutf8", "true");
    return Session.getInstance(lenient);
  }

  static Letter read(String sender, List<String> recipients, byte[] bytes) {
    MimeLetter letter = new MimeLetter(sender, recipients);
    try {
      MimeMessage message = new MimeMessage(SESSION, new ByteArrayInputStream(bytes));
      for (Header header : Collections.list(message.getAllHeaders())) {
        letter.headers.merge(
            header.getName(),
            List.of(decoded(header.getValue())),
            (known, more) -> Stream.concat(known.stream(), more.stream()).toList());
      }
      letter.take(message);
      String from = requireNonNullElse(message.getHeader("From", ","), "");
      Stream.of(InternetAddress.parseHeader(from, false))
          .findFirst()
          .ifPresent(address -> letter.sender = address.getAddress());
    } catch (MessagingException | IOException | RuntimeException | StackOverflowError damaged) {
      letter.text.add(new String(bytes, UTF_8).replace("\r\n", "\n"));
    }
    letter.headers.put("Return-Path", List.of("<" + sender + ">"));
    return letter;
  }

  private static String decoded(String header) {
    String unfolded = MimeUtility.unfold(header);
    try {
      return MimeUtility.decodeText(unfolded);
    } catch (IOException unknownCharset) {
      return unfolded;
    }
  }

  private void take(MimePart part) throws MessagingException, IOException {
    if (part.isMimeType("multipart/*")) {
      MimeMultipart parts = new MimeMultipart(new MimePartDataSource(part));
      for (int i = 0; i < parts.getCount(); i++) {
        take((MimePart) parts.getBodyPart(i));
      }
      return;
    }
    ContentType type = new ContentType(part.getContentType());
    String base = type.getBaseType().toLowerCase(Locale.ROOT);
    String name = decoded(requireNonNullElse(part.getFileName(), ""));
    byte[] bytes;
    try (InputStream content = part.getInputStream()) {
      bytes = content.readAllBytes();
    }
    if (!name.isEmpty()
        || Part.ATTACHMENT.equalsIgnoreCase(part.getDisposition())
        || !base.matches("text/(plain|html)")) {
      attachments.add(new File(name, base, bytes));
    } else {
      // SMTP ends a letter's last line, whether its text does or not.
      String end = part instanceof MimeMessage ? "\n\\z" : "\\z";
      (base.equals("text/html") ? html : text)
          .add(new String(bytes, charset(type)).replace("\r\n", "\n").replaceFirst(end, ""));
    }
  }

  private static Charset charset(ContentType type) {
    String name = requireNonNullElse(type.getParameter("charset"), "us-ascii");
    try {
      return name.equalsIgnoreCase("us-ascii") ? UTF_8 : Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      return UTF_8;
    }
  }

  @Override
  public String sender() {
    return sender;
  }

  @Override
  public List<String> recipients() {
    return recipients;
  }

  @Override
  public Map<String, List<String>> headers() {
    return Collections.unmodifiableMap(headers);
  }

  @Override
  public String subject() {
    return headers.getOrDefault("Subject", List.of("")).get(0);
  }

  @Override
  public String text() {
    return String.join("\n", text);
  }

  @Override
  public String html() {
    return String.join("\n", html);
  }

  @Override
  public List<Attachment> attachments() {
    return List.copyOf(attachments);
  }

  @Override
  public List<URI> links() {
    return Links.in(html(), text());
  }

  @Override
  public String toString() {
    return Messages.quoted(subject())
        + " from "
        + Messages.plain(sender)
        + " to "
        + Messages.plain(String.join(", ", recipients))
        + ": "
        + Messages.quoted(text.isEmpty() ? html() : text())
        + (attachments.isEmpty() ? "" : " with " + attachments);
  }
}
