package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.FieldOwner;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.SandboxService;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;

/** The helper that {@code @Sandbox} brings. It owns the service fields, and lets each scope in. */
public final class SandboxHooks implements FieldOwner, BeforeEachSuite, BeforeTest, BeforeSubtest {
  @Override
  public Optional<Helper> claim(Class<?> suite, Field field) {
    return Optional.ofNullable(SandboxCustomizers.servicesOf(List.of(suite)).get(field))
        .map(SandboxService::helper);
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) throws Exception {
    return Node.CURRENT.get() instanceof JupiterNode node
        ? node.join(ctx, t)
        : SuiteNode.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws Exception {
    return beforeEachSuite(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) throws Exception {
    return beforeEachSuite(ctx, t);
  }
}
