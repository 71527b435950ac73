package dev.ensuite.helpers.mail.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.subethamail.smtp.AuthenticationHandler;
import org.subethamail.smtp.AuthenticationHandlerFactory;
import org.subethamail.smtp.MessageContext;

/** Asks the questions of each common way to log in, and takes every answer. */
final class AnyLogin implements AuthenticationHandlerFactory {
  private static final Map<String, List<String>> QUESTIONS =
      Map.of(
          "PLAIN", List.of(""),
          "LOGIN", List.of("Username:", "Password:"),
          "CRAM-MD5", List.of("<1@localhost>"),
          "XOAUTH2", List.of(""));

  @Override
  public List<String> getAuthenticationMechanisms() {
    return QUESTIONS.keySet().stream().sorted().toList();
  }

  @Override
  public AuthenticationHandler create() {
    return new AuthenticationHandler() {
      private @Nullable Iterator<String> left;

      @Override
      public Optional<String> auth(String line, MessageContext context) {
        if (left == null) {
          // The command may bring the first answer along.
          String[] words = line.strip().split(" +", -1);
          left =
              requireNonNull(QUESTIONS.get(words[1].toUpperCase(Locale.ROOT))).stream()
                  .skip(words.length > 2 ? 1 : 0)
                  .iterator();
        }
        return left.hasNext()
            ? Optional.of("334 " + Base64.getEncoder().encodeToString(left.next().getBytes(UTF_8)))
            : Optional.empty();
      }

      @Override
      public Object getIdentity() {
        return "anyone";
      }
    };
  }
}
