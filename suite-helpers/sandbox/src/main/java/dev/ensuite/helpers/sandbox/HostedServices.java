package dev.ensuite.helpers.sandbox;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The services of one instance that a framework starts. It has one lane, which is ready before the
 * framework begins.
 */
record HostedServices(Object instance, List<SandboxService> services)
    implements SandboxApplication {
  /** An instance starts once, so it needs the fields of all its classes. */
  static HostedServices of(Object instance, List<FrameworkClass> classes) {
    Map<List<String>, Map.Entry<Field, SandboxService>> byRole = new HashMap<>();
    List<SandboxService> services =
        classes.stream()
            .flatMap(FrameworkClass::allServices)
            .map(
                field -> {
                  SandboxService service = field.getValue();
                  List<String> role = List.of(service.kind(), service.name(), service.peer());
                  refuseRivals(byRole.computeIfAbsent(role, any -> field), field);
                  return service;
                })
            .distinct()
            .filter(service -> !service.isInferable())
            .toList();
    return new HostedServices(instance, services);
  }

  private static void refuseRivals(
      Map.Entry<Field, SandboxService> one, Map.Entry<Field, SandboxService> other) {
    if (!one.getValue().equals(other.getValue())) {
      throw new IllegalStateException(
          ServiceFields.name(one.getKey())
              + " and "
              + ServiceFields.name(other.getKey())
              + " are two helpers for one service of one running application. Declare the field"
              + " once, in a class that both extend, or give one class an instance of its own, as a"
              + " @TestProfile does.");
    }
  }

  @Override
  public AutoCloseable start(Lane lane) {
    return () -> {}; // the framework starts and stops it
  }

  @Override
  public boolean infersServices() {
    return true;
  }
}
