package dev.ensuite.internal.suite;

import dev.ensuite.internal.config.Mistake;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What kotlinc makes of a test. Nothing here needs Kotlin on the class path. */
public final class Kotlin {
  private static final String CONTINUATION = "kotlin.coroutines.Continuation";
  private static final Pattern VERDICT =
      Pattern.compile(
          "kotlin\\.Unit|java\\.lang\\.Void|[\\w.$]*(Assert|Assertion|ResultActions)(\\$\\w+)?");

  // Whatever these were to do has not happened yet, or fails unseen.
  private static final Pattern PUT_OFF =
      Pattern.compile(
          "kotlin\\.Function|kotlinx\\.coroutines\\.(Job|flow\\.Flow)|org\\.reactivestreams\\.Publisher"
              + "|java\\.util\\.concurrent\\.CompletionStage");

  private Kotlin() {}

  public static boolean wrote(Class<?> type) {
    for (Annotation annotation : type.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
        return true;
      }
    }
    return false;
  }

  static boolean suspends(Method method) {
    Class<?>[] types = method.getParameterTypes();
    return types.length > 0 && types[types.length - 1].getName().equals(CONTINUATION);
  }

  /** An internal function has its module's name after its own. */
  public static String nameOf(Method method) {
    String name = method.getName();
    return name.indexOf('$') > 0 && wrote(method.getDeclaringClass())
        ? name.substring(0, name.indexOf('$'))
        : name;
  }

  /** Whether a function that is named like a test, and has a result, does more than make data. */
  static boolean isTest(Method method) {
    if (!wrote(method.getDeclaringClass())) {
      return false;
    }
    Type[] parameters = method.getGenericParameterTypes();
    String result =
        suspends(method)
            ? parameters[parameters.length - 1]
                .getTypeName()
                .replaceAll("^[^<]*<(\\? super )?|[<>].*", "")
            : method.getReturnType().getName();
    return VERDICT.matcher(result).matches() || Calls.assertsAndIsNotCalled(method, nameOf(method));
  }

  /** Refuses the value of an expression body if a failure could hide in it. */
  static void checkResult(String test, boolean isGroup, @Nullable Object result) {
    if (result instanceof Boolean passed && !passed && !isGroup) {
      throw new Mistake(
          "The test " + test + " returned false. Assert on it, or give the function a block body.");
    } else if (result != null && isPutOff(result.getClass())) {
      throw new Mistake(
          "The test "
              + test
              + " returned a lambda, a job or a flow, which nothing would run or wait for."
              + " Give the function a block body, and wait for its work there.");
    }
  }

  private static boolean isPutOff(@Nullable Class<?> type) {
    return type != null
        && (PUT_OFF.matcher(type.getName()).matches()
            || isPutOff(type.getSuperclass())
            || Stream.of(type.getInterfaces()).anyMatch(Kotlin::isPutOff));
  }
}
