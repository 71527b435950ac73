package dev.ensuite.internal.hook;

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
import org.jspecify.annotations.Nullable;

/** A before-hook, and the after-hook that goes with it. */
public enum Level {
  SUITE("beforeSuite", "afterSuite"),
  EACH_SUITE("beforeEachSuite", ""),
  TEST("beforeTest", "afterTest"),
  SUBTEST("beforeSubtest", "afterSubtest");

  final String beforeName;
  final String afterName;

  Level(String beforeName, String afterName) {
    this.beforeName = beforeName;
    this.afterName = afterName;
  }

  public boolean concerns(Helper helper) {
    return hasBefore(helper) || hasAfter(helper);
  }

  boolean hasBefore(Helper helper) {
    return switch (this) {
      case SUITE -> helper instanceof BeforeSuite;
      case EACH_SUITE -> helper instanceof BeforeEachSuite;
      case TEST -> helper instanceof BeforeTest;
      case SUBTEST -> helper instanceof BeforeSubtest;
    };
  }

  boolean hasAfter(Helper helper) {
    return switch (this) {
      case SUITE -> helper instanceof AfterSuite;
      case EACH_SUITE -> false;
      case TEST -> helper instanceof AfterTest;
      case SUBTEST -> helper instanceof AfterSubtest;
    };
  }

  @Nullable Context before(Helper helper, Context ctx, TestScope t) throws Exception {
    return switch (this) {
      case SUITE -> ((BeforeSuite) helper).beforeSuite(ctx, t);
      case EACH_SUITE -> ((BeforeEachSuite) helper).beforeEachSuite(ctx, t);
      case TEST -> ((BeforeTest) helper).beforeTest(ctx, t);
      case SUBTEST -> ((BeforeSubtest) helper).beforeSubtest(ctx, t);
    };
  }

  void after(Helper helper, Context ctx, TestScope t) throws Exception {
    switch (this) {
      case SUITE -> ((AfterSuite) helper).afterSuite(ctx, t);
      case EACH_SUITE -> throw new IllegalStateException(beforeName + " has no after-hook");
      case TEST -> ((AfterTest) helper).afterTest(ctx, t);
      case SUBTEST -> ((AfterSubtest) helper).afterSubtest(ctx, t);
    }
  }
}
