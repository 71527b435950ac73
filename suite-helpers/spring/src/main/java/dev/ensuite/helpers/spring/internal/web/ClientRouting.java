package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import dev.ensuite.helpers.spring.internal.Work;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;

/**
 * Sends what Spring's HTTP clients ask of a peer, or of the application itself, to the port of the
 * caller's test. The types that only some versions of Boot have are called by name.
 */
public final class ClientRouting implements Routing {
  private final Application application;
  private final @Nullable Peers peers;

  public ClientRouting(Application application, @Nullable Peers peers) {
    this.application = application;
    this.peers = peers;
  }

  @Override
  public Map<String, Object> properties(ConfigurableEnvironment own) {
    return peers == null ? Map.of() : peers.properties(own);
  }

  private URI redirect(URI uri) {
    if (!List.of("localhost", "127.0.0.1").contains(String.valueOf(uri.getHost()))
        || uri.getPort() <= 0) {
      return uri;
    }
    int port = peers == null ? 0 : peers.portFor(uri.getPort());
    if (port == 0 && uri.getPort() == application.port()) {
      Work work = application.traced();
      port = work == null ? 0 : TestPort.of(work);
    }
    return port == 0
        ? uri
        : URI.create(uri.toString().replaceFirst(":" + uri.getPort(), ":" + port));
  }

  @Override
  public Object route(Object bean, String name) {
    Class<?> type = bean.getClass();
    if (!type.getName().startsWith("org.springframework.") && !Reflect.isA(type, "RestTemplate")) {
      return bean;
    }
    return switch (kindOf(type)) {
      case "RestTemplateBuilder" ->
          Reflect.call(bean, "additionalInterceptors", List.of(Blocking.of(this::redirect)));
      case "RestTemplate" -> Blocking.add(bean, bean, this::redirect);
      case "TestRestTemplate" ->
          Blocking.add(bean, Reflect.call(bean, "getRestTemplate"), this::redirect);
      case "RestClient$Builder" ->
          Reflect.call(bean, "requestInterceptor", Blocking.of(this::redirect));
      case "RestClient", "RestTestClient" ->
          rebuilt(bean, "requestInterceptor", Blocking.of(this::redirect));
      case "WebClient$Builder" -> Reflect.call(bean, "filter", Reactive.of(this::redirect));
      case "WebClient", "WebTestClient" -> rebuilt(bean, "filter", Reactive.of(this::redirect));
      default -> bean;
    };
  }

  private static String kindOf(Class<?> type) {
    return Stream.of(
            "RestTemplateBuilder",
            "RestTemplate",
            "TestRestTemplate",
            "RestClient",
            "RestTestClient",
            "WebClient",
            "WebTestClient")
        .filter(kind -> Reflect.isA(type, kind))
        .findFirst()
        .orElseGet(
            () ->
                Reflect.isA(type, "org.springframework.web.client.RestClient$Builder")
                    ? "RestClient$Builder"
                    : Reflect.isA(
                            type,
                            "org.springframework.web.reactive.function.client.WebClient$Builder")
                        ? "WebClient$Builder"
                        : "");
  }

  private static Object rebuilt(Object client, String adder, Object interceptor) {
    return Reflect.call(Reflect.call(Reflect.call(client, "mutate"), adder, interceptor), "build");
  }

  private static final class Blocking {
    static Object of(UnaryOperator<URI> redirect) {
      return (ClientHttpRequestInterceptor)
          (request, body, execution) -> {
            URI target = redirect.apply(request.getURI());
            return execution.execute(
                new HttpRequestWrapper(request) {
                  @Override
                  public URI getURI() {
                    return target;
                  }
                },
                body);
          };
    }

    static Object add(Object bean, Object template, UnaryOperator<URI> redirect) {
      List<ClientHttpRequestInterceptor> all =
          new ArrayList<>(((RestTemplate) template).getInterceptors());
      all.add((ClientHttpRequestInterceptor) of(redirect));
      ((RestTemplate) template).setInterceptors(all);
      return bean;
    }
  }

  private static final class Reactive {
    static Object of(UnaryOperator<URI> redirect) {
      return (ExchangeFilterFunction)
          (request, next) ->
              next.exchange(ClientRequest.from(request).url(redirect.apply(request.url())).build());
    }
  }
}
