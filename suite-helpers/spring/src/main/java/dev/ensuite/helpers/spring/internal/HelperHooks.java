package dev.ensuite.helpers.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.AfterSubtest;
import dev.ensuite.AfterSuite;
import dev.ensuite.AfterTest;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.Sandboxed;
import java.lang.reflect.Field;
import java.util.List;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/** Calls a helper's hooks as the engine would. The after-hook becomes a cleanup. */
final class HelperHooks {
  private HelperHooks() {}

  /** Returns the helper, after those in its fields. Null fields are filled. */
  static List<Helper> withNeeds(Helper helper, List<Helper> known) {
    for (Field field : Reflect.fields(helper.getClass())) {
      if (helper instanceof Sandboxed
          && Helper.class.isAssignableFrom(field.getType())
          && !field.isSynthetic()) {
        if (ReflectionUtils.getField(field, helper) == null) {
          ReflectionUtils.setField(field, helper, BeanUtils.instantiateClass(field.getType()));
        }
        Helper need = (Helper) requireNonNull(ReflectionUtils.getField(field, helper));
        if (need != helper) {
          withNeeds(need, known);
        }
      }
    }
    if (known.stream().noneMatch(other -> other == helper)) {
      known.add(helper);
    }
    return known;
  }

  static Context start(Helper helper, Context ctx, TestScope t) throws Exception {
    Context next = helper instanceof BeforeSuite hook ? hook.beforeSuite(ctx, t) : ctx;
    if (helper instanceof AfterSuite hook) {
      t.cleanup(() -> hook.afterSuite(next, t));
    }
    return next;
  }

  static Context enter(Helper helper, Work.Kind kind, Context ctx, TestScope t) throws Exception {
    Context next =
        switch (kind) {
          case CLASS -> helper instanceof BeforeEachSuite hook ? hook.beforeEachSuite(ctx, t) : ctx;
          case TEST -> helper instanceof BeforeTest hook ? hook.beforeTest(ctx, t) : ctx;
          case SUBTEST -> helper instanceof BeforeSubtest hook ? hook.beforeSubtest(ctx, t) : ctx;
        };
    if (kind == Work.Kind.TEST && helper instanceof AfterTest hook) {
      t.cleanup(() -> hook.afterTest(t.context(), t));
    } else if (kind == Work.Kind.SUBTEST && helper instanceof AfterSubtest hook) {
      t.cleanup(() -> hook.afterSubtest(t.context(), t));
    }
    return next;
  }
}
