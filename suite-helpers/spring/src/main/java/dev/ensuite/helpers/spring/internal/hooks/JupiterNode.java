package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Work;
import dev.ensuite.helpers.spring.internal.web.PortFields;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstances;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** One Jupiter class or test. Only its own thread touches it. */
final class JupiterNode implements Driver {
  private final ExtensionContext context;
  private final EnsuiteExtension bridge = new EnsuiteExtension();
  private final boolean isTest;
  private @Nullable Work work;
  private @Nullable Work outer;

  JupiterNode(ExtensionContext context) {
    this.context = context;
    this.isTest = context.getTestMethod().isPresent();
  }

  /** What the sandbox's hook does when the bridge calls it. */
  Context join(Context ctx, TestScope t, Work.Kind kind) throws Exception {
    Context joined =
        Application.of(SpringExtension.getApplicationContext(context)).join(ctx, t, kind);
    work = joined.get(Work.KEY);
    return joined;
  }

  @Override
  public TestScope run() {
    return EnsuiteExtension.runOf(context);
  }

  @Override
  public void begin(TestContext spring) {
    outer = Work.CURRENT.get();
    if (isTest) {
      bridge.beforeEach(context);
    } else {
      bridge.beforeAll(context);
    }
    Work.swap(work);
    if (work != null && !isTest && hasSetUp(context.getRequiredTestClass())) {
      work.markUsed();
    }
  }

  private static boolean hasSetUp(Class<?> type) {
    return !AnnotationSupport.findAnnotatedMethods(
            type, BeforeAll.class, HierarchyTraversalMode.TOP_DOWN)
        .isEmpty();
  }

  @Override
  public void ready() {
    if (!isTest) {
      Work.swap(outer); // this thread may now run other classes' tests
    } else if (work != null) {
      List<Object> shared =
          context
              .getParent()
              .flatMap(ExtensionContext::getTestInstances)
              .map(TestInstances::getAllInstances)
              .orElse(List.of());
      for (Object instance : context.getRequiredTestInstances().getAllInstances()) {
        if (shared.stream().noneMatch(other -> other == instance)) {
          PortFields.replace(instance, work);
        }
      }
    }
  }

  @Override
  public void ending() {
    Work.swap(work);
  }

  @Override
  public void end() {
    try {
      if (isTest) {
        bridge.afterEach(context);
      } else {
        bridge.afterAll(context);
      }
    } finally {
      Work.swap(outer);
      CURRENT.remove();
    }
  }
}
