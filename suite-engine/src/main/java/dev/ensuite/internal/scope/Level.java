package dev.ensuite.internal.scope;

import dev.ensuite.AfterSubtest;
import dev.ensuite.AfterSuite;
import dev.ensuite.AfterTest;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import org.jspecify.annotations.Nullable;

/** A pair of hooks. */
enum Level {
  SUITE("beforeSuite", "afterSuite", BeforeSuite.class, AfterSuite.class),
  TEST("beforeTest", "afterTest", BeforeTest.class, AfterTest.class),
  SUBTEST("beforeSubtest", "afterSubtest", BeforeSubtest.class, AfterSubtest.class);

  final String beforeName;
  final String afterName;
  final Class<?> beforeType;
  final Class<?> afterType;

  Level(String beforeName, String afterName, Class<?> beforeType, Class<?> afterType) {
    this.beforeName = beforeName;
    this.afterName = afterName;
    this.beforeType = beforeType;
    this.afterType = afterType;
  }

  boolean concerns(Helper helper) {
    return beforeType.isInstance(helper) || afterType.isInstance(helper);
  }

  @Nullable Context before(Helper helper, Context ctx, TestScope t) throws Exception {
    return switch (this) {
      case SUITE -> ((BeforeSuite) helper).beforeSuite(ctx, t);
      case TEST -> ((BeforeTest) helper).beforeTest(ctx, t);
      case SUBTEST -> ((BeforeSubtest) helper).beforeSubtest(ctx, t);
    };
  }

  void after(Helper helper, Context ctx, TestScope t) throws Exception {
    switch (this) {
      case SUITE -> ((AfterSuite) helper).afterSuite(ctx, t);
      case TEST -> ((AfterTest) helper).afterTest(ctx, t);
      case SUBTEST -> ((AfterSubtest) helper).afterSubtest(ctx, t);
    }
  }
}
