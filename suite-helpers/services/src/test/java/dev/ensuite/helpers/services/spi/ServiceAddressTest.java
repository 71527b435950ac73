package dev.ensuite.helpers.services.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import java.util.List;
import java.util.Map;

class ServiceAddressTest {
  @Test
  void optionsGiveANewValueWhoseTextHasNoSecret() {
    ServiceAddress plain = ServiceAddress.of("smtp://127.0.0.1:25");
    ServiceAddress full = plain.login("ann", "secret").property("mail.port", "25");

    assertThat(plain.user()).isEmpty();
    assertThat(plain.properties()).isEmpty();
    assertThat(full.password()).isEqualTo("secret");
    assertThat(full.properties()).isEqualTo(Map.of("mail.port", "25"));
    assertThat(full).hasToString("smtp://127.0.0.1:25");
  }

  @Test
  void aUriWithAPartMissingOrALoginIsRefused() {
    for (String uri : List.of("127.0.0.1", "smtp://127.0.0.1", "//127.0.0.1:25")) {
      assertThatThrownBy(() -> ServiceAddress.of(uri)).hasMessageContaining("scheme://host:port");
    }
    assertThatThrownBy(() -> ServiceAddress.of("smtp://ann:secret@127.0.0.1:25"))
        .hasMessageContaining("login()")
        .hasMessageNotContaining("secret");
  }
}
