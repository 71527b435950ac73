package dev.ensuite.helpers.spring.internal;

import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** What an application has that its tests cannot use at the same time. */
public final class Sharing {
  static final Sharing FREE = new Sharing(null, null, List.of());

  /** The name of a bean that tests stub, so that they must take turns. */
  private final @Nullable String mock;

  /** Why parallel tests cannot be told apart at all. */
  private final @Nullable String untraceable;

  private final List<Object> mocks;
  private final Semaphore turn = new Semaphore(1, true);
  private volatile @Nullable Thread holder;

  private Sharing(@Nullable String mock, @Nullable String untraceable, List<Object> mocks) {
    this.mocks = mocks;
    this.mock = mock;
    this.untraceable = untraceable;
  }

  static Sharing of(ConfigurableApplicationContext context, @Nullable String service) {
    String mock = null;
    String untraceable = service;
    List<Object> mocks = new ArrayList<>();
    for (String name : context.getBeanFactory().getSingletonNames()) {
      Object bean = context.getBeanFactory().getSingleton(name);
      Class<?> type = bean == null ? Object.class : bean.getClass();
      if (Reflect.isA(type, "MockRestServiceServer") || Mocks.behind(bean) != null) {
        Stream.ofNullable(Mocks.behind(bean)).forEach(mocks::add);
        mock = name;
      } else if (Reflect.isA(type, "io.r2dbc.spi.ConnectionFactory")) {
        untraceable = "R2DBC";
      } else if (Reflect.isA(type, "DispatcherHandler")) {
        untraceable = "WebFlux";
      }
    }
    return new Sharing(mock, untraceable, mocks);
  }

  /**
   * Waits for the scope's turn if it needs one. Returns whether it has the application to itself.
   */
  boolean admit(TestScope t, Work.Kind kind) throws InterruptedException {
    if (kind == Work.Kind.SUBTEST && !t.isStep() && !t.isParallel()) {
      mocks.forEach(each -> t.cleanup(Mocks.restorer(each)));
    }
    if (t.runsAlone() || kind == Work.Kind.CLASS) {
      return false;
    }
    if (untraceable != null) {
      throw new IllegalStateException(
          t
              + " runs in parallel, and the sandbox cannot trace work through "
              + untraceable
              + ". Let it run alone: @Isolated in Jupiter, exclusive in a suite.");
    }
    if (mock == null) {
      return false;
    }
    if (kind == Work.Kind.SUBTEST ? t.isParallel() : holder == Thread.currentThread()) {
      throw new IllegalStateException(
          t
              + " would share the mock '"
              + mock
              + "' with a test that runs beside it. Run them one after another.");
    }
    if (kind == Work.Kind.TEST) {
      turn.acquire();
      holder = Thread.currentThread();
      t.cleanupLast(
          () -> {
            holder = null;
            turn.release();
          });
    }
    return true;
  }
}
