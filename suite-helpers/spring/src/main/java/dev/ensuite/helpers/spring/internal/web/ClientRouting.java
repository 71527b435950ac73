package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.spring.internal.Application;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;

/**
 * Sends what Spring's HTTP clients ask of a peer, or of the application itself, to the port of the
 * caller's test, if that has copies of its own. The types that only some versions of Boot have are
 * called by name.
 */
public final class ClientRouting {
  private final Application application;

  /** By the port that the application was given. */
  private final Map<Integer, Addressable> peers = new HashMap<>();

  public ClientRouting(Application application) {
    this.application = application;
    for (SandboxService service : application.lane.services()) {
      if (!service.peer().isEmpty()) {
        peers.put(
            application.rewiring.address(service).uri().getPort(), (Addressable) service.helper());
      }
    }
  }

  private URI redirect(URI uri) {
    Addressable peer = peers.get(uri.getPort());
    if (!List.of("localhost", "127.0.0.1").contains(String.valueOf(uri.getHost()))
        || (peer == null && uri.getPort() != application.port())) {
      return uri;
    }
    Work work = application.lane.work(peer == null ? "the application" : "a peer");
    if (work.isInPlace()) {
      return uri;
    }
    int port =
        peer == null
            ? application.portOf(work)
            : Actions.unchecked("Cannot reach a peer", () -> peer.serviceAddress(work.scope()))
                .uri()
                .getPort();
    return URI.create(uri.toString().replaceFirst(":" + uri.getPort(), ":" + port));
  }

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
