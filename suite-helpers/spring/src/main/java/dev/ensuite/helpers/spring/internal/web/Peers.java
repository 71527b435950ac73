package dev.ensuite.helpers.spring.internal.web;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Routing;
import dev.ensuite.helpers.spring.internal.Work;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.core.env.Environment;

/** An application's fake peers: their first addresses, and each test's own. */
public final class Peers {
  private record Known(HttpMock mock, URI first) {}

  private final Application application;
  private final Map<String, Known> byProperty = new LinkedHashMap<>();

  public Peers(Application application, List<Member> members) {
    this.application = application;
    for (Member member : members) {
      HttpMock mock = (HttpMock) member.helper();
      byProperty.put(member.peer(), new Known(mock, mock.server(application.scopeOf(mock)).url()));
    }
  }

  Map<String, Object> properties(Environment own) {
    Map<String, Object> properties = new LinkedHashMap<>();
    byProperty.forEach(
        (property, peer) -> {
          String configured = requireNonNullElse(Routing.read(own, property), "");
          properties.put(
              property,
              peer.first
                  + (configured.contains("://")
                      ? configured.replaceFirst("^.*?://[^/]*", "")
                      : ""));
        });
    return properties;
  }

  /** Returns the caller's port for the peer that has this one, or 0 if none has. */
  int portFor(int first) {
    for (Known peer : byProperty.values()) {
      if (peer.first.getPort() == first) {
        Work work = application.work("a peer");
        return work == null ? first : peer.mock.server(work.scope()).url().getPort();
      }
    }
    return 0;
  }
}
