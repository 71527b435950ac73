package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Executions;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Work;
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
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.web.filter.OncePerRequestFilter;

/** Makes a request's threads do the work of the test that sent it. */
public final class TracingFilter extends OncePerRequestFilter implements Ordered {
  private static final String WORK = Work.class.getName();

  private final Application application;

  private TracingFilter(Application application) {
    this.application = application;
  }

  public static Object of(Application application) {
    return new TracingFilter(application);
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
    if (Work.CURRENT.get() != null || !application.isServing()) {
      chain.doFilter(request, response); // MockMvc, on the test's own thread
      return;
    }
    Work work = sender(request);
    if (work == null) {
      response.setStatus(500);
      response.setContentType("text/plain");
      response.getWriter().print(application.tracing().untraced("the application's shared port"));
      return;
    }
    request.setAttribute(WORK, work);
    Work outer = Work.swap(work);
    try {
      chain.doFilter(
          request.getDispatcherType() == DispatcherType.REQUEST ? new Traced(request) : request,
          response);
    } finally {
      Work.swap(outer);
    }
  }

  private @Nullable Work sender(HttpServletRequest request) {
    if (request.getAttribute(WORK) instanceof Work known) {
      return known;
    }
    ServletRequest raw = request;
    while (raw instanceof ServletRequestWrapper wrapper) {
      raw = wrapper.getRequest();
    }
    Work caller = TestPort.callerAt(raw.getRemotePort(), application.port());
    return caller != null ? caller : application.traced();
  }

  /** A request whose asynchronous tasks are traced too. */
  private static final class Traced extends HttpServletRequestWrapper {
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

    private static AsyncContext tracing(AsyncContext real) {
      return Reflect.proxy(
          AsyncContext.class,
          (self, method, arguments) ->
              Reflect.forward(
                  real,
                  method,
                  method.getName().equals("start")
                      ? new Object[] {Executions.traced((Runnable) arguments[0])}
                      : arguments));
    }
  }
}
