package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Work;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.Ordered;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.filter.OncePerRequestFilter;

/** Makes a request's threads do the work of the test that sent it. */
public final class TracingFilter extends OncePerRequestFilter implements Ordered {
  private static final String WORK = Work.class.getName();

  private final Lane lane;

  private TracingFilter(Lane lane) {
    this.lane = lane;
  }

  public static Object of(Lane lane) {
    return new TracingFilter(lane);
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  protected boolean shouldNotFilterAsyncDispatch() {
    return false;
  }

  @Override
  protected boolean shouldNotFilterErrorDispatch() {
    return false;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    ServletRequest raw = request;
    while (raw instanceof ServletRequestWrapper wrapper) {
      raw = wrapper.getRequest();
    }
    if (raw instanceof MockHttpServletRequest) {
      chain.doFilter(request, response); // MockMvc stays on its caller's thread
      return;
    }
    Work work;
    try {
      work =
          request.getAttribute(WORK) instanceof Work known
              ? known
              : lane.sender(raw.getRemotePort());
    } catch (IllegalStateException refusal) {
      response.setStatus(500);
      response.setContentType("text/plain");
      response.getWriter().print(refusal.getMessage());
      return;
    }
    request.setAttribute(WORK, work);
    Work outer = Work.swap(work);
    try {
      chain.doFilter(
          request.getDispatcherType() == DispatcherType.REQUEST && !work.isInPlace()
              ? new Traced(request)
              : request,
          response);
    } finally {
      Work.swap(outer);
    }
  }

  /** A request whose asynchronous tasks are traced too. */
  private final class Traced extends HttpServletRequestWrapper {
    Traced(HttpServletRequest request) {
      super(request);
    }

    @Override
    public AsyncContext startAsync() {
      return tracing(super.startAsync());
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
      return tracing(super.startAsync(request, response));
    }

    @Override
    public AsyncContext getAsyncContext() {
      return tracing(super.getAsyncContext());
    }

    private AsyncContext tracing(AsyncContext real) {
      return Reflect.proxy(
          AsyncContext.class,
          (self, method, arguments) ->
              Reflect.forward(
                  real,
                  method,
                  method.getName().equals("start")
                      ? new Object[] {lane.handOver((Runnable) arguments[0], false, () -> null)}
                      : arguments));
    }
  }
}
