package dev.ensuite.helpers.spring.internal.hooks;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxService;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;

/** What tells one context from another, in a user's words. */
final class ContextFacts {
  private static final Map<String, String> CUSTOMIZERS =
      Map.of(
          "ImportsContextCustomizer", "@Import or @AutoConfigure annotations",
          "PropertyMappingContextCustomizer", "the options of @AutoConfigure annotations",
          "TypeExcludeFiltersContextCustomizer", "the filter of a slice",
          "DisableAutoConfigurationContextCustomizer", "the auto-configuration of a slice",
          "SpringBootTestAnnotation", "the options of @SpringBootTest",
          "ServiceConnectionContextCustomizer", "@ServiceConnection fields");

  private ContextFacts() {}

  /** Returns each phrase with a hash of its value. A property's value may be a secret. */
  static Map<String, Integer> of(MergedContextConfiguration spring) {
    Map<String, Integer> facts = new TreeMap<>();
    Stream.concat(Stream.of(spring.getClasses()), spring.getContextInitializerClasses().stream())
        .forEach(type -> facts.put("the class " + type.getSimpleName(), type.hashCode()));
    Stream.concat(
            Stream.of(spring.getLocations()),
            spring.getPropertySourceDescriptors().stream().flatMap(it -> it.locations().stream()))
        .forEach(file -> facts.put("the file " + file, 0));
    Stream.of(spring.getActiveProfiles()).forEach(name -> facts.put("the profile " + name, 0));
    for (String property : spring.getPropertySourceProperties()) {
      if (!property.matches("org\\.springframework\\..*Bootstrapper=true")) {
        facts.put("the property " + property.split("[=:]", 2)[0].strip(), property.hashCode());
      }
    }
    if (spring.getParent() != null) {
      facts.put("a parent context", spring.getParent().hashCode());
    }
    for (SandboxService service : SandboxCustomizers.servicesIn(spring)) {
      String name =
          service.helper().getClass().getSimpleName() + " " + service.name() + service.peer();
      facts.put("the field " + name.strip(), service.hashCode());
    }
    spring.getContextCustomizers().forEach(customizer -> add(customizer, facts));
    return facts;
  }

  private static void add(ContextCustomizer customizer, Map<String, Integer> facts) {
    String name = customizer.getClass().getName().replaceFirst(".*[.$](?=[A-Z])(?!Lambda)", "");
    try {
      switch (name) {
        case "BeanOverrideContextCustomizer" ->
            partsOf(customizer, "handlers")
                .forEach(it -> addMock(it, Reflect.call(it, "getBeanType"), facts));
        case "MockitoContextCustomizer" ->
            partsOf(customizer, "definitions")
                .forEach(
                    it ->
                        addMock(
                            it, Reflect.get(it, isSpy(it) ? "typeToSpy" : "typeToMock"), facts));
        case "DynamicPropertiesContextCustomizer" ->
            partsOf(customizer, "methods").stream()
                .map(Method.class::cast)
                .forEach(
                    it ->
                        facts.put(
                            "@DynamicPropertySource in " + it.getDeclaringClass().getSimpleName(),
                            0));
        case "Customizer" -> {} // ours, whose fields are named already
        default ->
            facts.put(
                CUSTOMIZERS.getOrDefault(name, "the customizer " + name), customizer.hashCode());
      }
    } catch (IllegalStateException otherVersion) {
      facts.put("the customizer " + name, customizer.hashCode());
    }
  }

  private static Collection<?> partsOf(Object customizer, String field) {
    return (Collection<?>) requireNonNull(Reflect.get(customizer, field));
  }

  private static boolean isSpy(Object override) {
    return override.getClass().getSimpleName().contains("Spy");
  }

  private static void addMock(Object override, @Nullable Object type, Map<String, Integer> facts) {
    String what =
        isSpy(override)
            ? "spy"
            : override.getClass().getSimpleName().contains("Mock") ? "mock" : "@TestBean";
    facts.put(
        "the " + what + " " + String.valueOf(type).replaceAll("[\\w.]*[.$]", ""),
        override.hashCode());
  }
}
