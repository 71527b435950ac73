package dev.ensuite.helpers.sandbox;

import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Isolated;
import dev.ensuite.helpers.services.spi.Addressable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * All that a class's lanes hold: its {@link LiveApp}s, and the helpers that they may be using.
 *
 * @param services those that can be asked for an address, or whose state must stay on one lane
 * @param others the rest, which start after them
 * @param outlivesSuite whether other classes may have the same
 */
record LiveApplication(
    List<SandboxService> services,
    List<SandboxService> others,
    List<LiveApp> apps,
    boolean outlivesSuite)
    implements SandboxApplication {
  /** One lane's instances. The lane's scope stops them. */
  record Running(Map<LiveApp, Instance> instances) implements AutoCloseable {
    @Override
    public void close() {}
  }

  /** Removes the fields that belong to the lanes. */
  static LiveApplication take(Map<String, Helper> fields, Set<String> shared) {
    boolean outlives =
        fields.entrySet().stream()
            .filter(field -> field.getValue() instanceof LiveApp)
            .allMatch(field -> shared.contains(field.getKey()));
    List<SandboxService> services = new ArrayList<>();
    List<SandboxService> others = new ArrayList<>();
    List<LiveApp> apps = new ArrayList<>();
    List<Helper> taken = new ArrayList<>();
    for (Map.Entry<String, Helper> field : new LinkedHashMap<>(fields).entrySet()) {
      Helper helper = field.getValue();
      boolean isService = helper instanceof Addressable || helper instanceof Isolated;
      if (helper instanceof LiveApp app) {
        apps.add(app);
      } else if ((isService || needsAny(helper, taken))
          && (!outlives || shared.contains(field.getKey()))) {
        boolean hasTestHooks = helper instanceof BeforeTest || helper instanceof BeforeSubtest;
        (helper instanceof Addressable || (!isService && hasTestHooks) ? services : others)
            .add(new SandboxService(helper, field.getKey(), ""));
        taken.add(helper);
      } else {
        continue;
      }
      fields.remove(field.getKey());
    }
    return new LiveApplication(services, others, apps, outlives);
  }

  private static boolean needsAny(Helper helper, List<Helper> services) {
    return Reflect.fields(helper.getClass()).stream()
        .map(Field::getType)
        .anyMatch(
            type ->
                Helper.class.isAssignableFrom(type)
                    && services.stream().anyMatch(type::isInstance));
  }

  @Override
  public Start describeStart(TestScope owner) {
    return new Start("application", "LiveApp", "");
  }

  @Override
  public AutoCloseable start(Lane lane) {
    others.forEach(lane::add);
    Map<LiveApp, Instance> instances = new HashMap<>();
    for (LiveApp app : apps) {
      // As a hook of the lane, so that the threads which it starts belong to no test.
      lane.scope()
          .use(
              (BeforeSuite)
                  (ctx, t) -> {
                    instances.put(app, app.start(t));
                    return ctx;
                  });
    }
    return new Running(instances);
  }
}
