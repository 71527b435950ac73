package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.FieldOwner;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Work;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.Optional;

/** The helper that {@code @Sandbox} brings. It owns the service fields, and lets each scope in. */
public final class SandboxHooks implements FieldOwner, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final ClassValue<Map<Field, Member>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<Field, Member> computeValue(Class<?> type) {
          return ServiceFields.of(type);
        }
      };

  @Override
  public Optional<Helper> claim(Class<?> suite, Field field) {
    return Optional.ofNullable(FIELDS.get(suite).get(field)).map(Member::helper);
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t, Work.Kind.CLASS);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t, Work.Kind.TEST);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t, Work.Kind.SUBTEST);
  }

  private static Context enter(Context ctx, TestScope t, Work.Kind kind) throws Exception {
    return Driver.CURRENT.get() instanceof JupiterNode node
        ? node.join(ctx, t, kind)
        : new SuiteDriver(ctx, t, kind).enter();
  }
}
