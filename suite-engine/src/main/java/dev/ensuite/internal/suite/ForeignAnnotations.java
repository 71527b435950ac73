package dev.ensuite.internal.suite;

import dev.ensuite.Test;
import dev.ensuite.TestSuite;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds annotations of other test frameworks, which Ensuite would otherwise ignore in silence. */
final class ForeignAnnotations {
  private static final ClassValue<Boolean> FOREIGN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isForeign(type, Object.class, new HashSet<>());
        }
      };

  private ForeignAnnotations() {}

  static void check(Class<?> suite, AnnotatedElement element, List<String> mistakes) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (type != Test.class
          && type != TestSuite.class
          && FOREIGN.get(type)
          && isForeign(type, suite, new HashSet<>())) {
        mistakes.add(
            (element instanceof Member member
                    ? member.getDeclaringClass().getSimpleName() + "." + member.getName()
                    : ((Class<?>) element).getSimpleName())
                + " has @"
                + type.getName()
                + ", which has no effect in an Ensuite suite. "
                + mend(type.getSimpleName())
                + ".");
      }
    }
  }

  private static boolean isForeign(Class<?> type, Class<?> suite, Set<Class<?>> seen) {
    String name = type.getName();
    if (name.startsWith("java.")
        || name.startsWith("org.junit.platform.")
        || !seen.add(type)
        || BroughtHelpers.accept(suite, type)) {
      return false;
    }
    if (name.startsWith("org.junit.") || name.startsWith("org.testng.annotations.")) {
      return true;
    }
    return Arrays.stream(type.getDeclaredAnnotations())
        .anyMatch(meta -> isForeign(meta.annotationType(), suite, seen));
  }

  private static String mend(String annotation) {
    return switch (annotation) {
      case "Test" -> "Import dev.ensuite.Test";
      case "BeforeEach", "Before" -> "Let the suite or a helper implement BeforeTest";
      case "AfterEach", "After" -> "Let the suite or a helper implement AfterTest";
      case "BeforeAll", "BeforeClass" -> "Let the suite or a helper implement BeforeSuite";
      case "AfterAll", "AfterClass" -> "Let the suite or a helper implement AfterSuite";
      case "Disabled", "Ignore" -> "Use the attribute skip = \"reason\"";
      case "Tag", "Tags" -> "Use the attribute tags";
      case "Timeout" -> "Use the attribute timeout";
      case "DisplayName" -> "Use the attribute name";
      case "TempDir" -> "Call t.tempDir()";
      case "Nested", "ParameterizedTest", "TestFactory", "RepeatedTest" ->
          "Take a TestGroup and start subtests";
      case "ExtendWith" ->
          "Remove it. For a Jupiter class with EnsuiteExtension, import Jupiter's Test instead";
      case "SpringBootTest", "DataJpaTest", "JdbcTest", "WebMvcTest" ->
          "Add @Sandbox from suite-helpers-spring";
      default -> "Remove it, or use a helper in its place";
    };
  }
}
