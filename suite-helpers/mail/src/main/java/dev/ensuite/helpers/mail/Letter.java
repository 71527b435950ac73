package dev.ensuite.helpers.mail;

import java.net.URI;
import java.util.List;
import java.util.Map;

/** A message that the server has taken. It never changes. Users do not implement it. */
public interface Letter {
  /** A file in a letter, or an image that its HTML shows. Users do not implement it. */
  interface Attachment {
    /** Returns the file's decoded name, which is empty if it has none. */
    String name();

    /** Returns a type such as {@code application/pdf}, without parameters. */
    String contentType();

    /** Returns the decoded content. */
    byte[] bytes();
  }

  /**
   * Returns the address in {@code From}, without a name, or else the envelope's. The header {@code
   * Return-Path} always has the envelope's.
   */
  String sender();

  /** Returns the envelope's recipients, so those in {@code Bcc} too. */
  List<String> recipients();

  /** Returns the decoded values of each header. A name is found in any case. */
  Map<String, List<String>> headers();

  /** Returns the decoded subject, which is empty if there is none. */
  String subject();

  /** Returns the plain text, with {@code \n} between lines. It is empty if there is only HTML. */
  String text();

  /** Returns the HTML, which is empty if there is none. */
  String html();

  /** Returns the attachments, in their order. */
  List<Attachment> attachments();

  /** Returns each HTTP link once: those of the HTML, and then those of the text. */
  List<URI> links();
}
