package dev.ensuite.helpers.http.internal.client;

import java.net.http.HttpClient;

/** Java 17's client cannot be closed, so one is shared rather than one made for each test. */
public final class Clients {
  public static final HttpClient PLAIN = builder().version(HttpClient.Version.HTTP_1_1).build();

  private Clients() {}

  public static HttpClient.Builder builder() {
    return HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY);
  }
}
