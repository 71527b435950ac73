package dev.ensuite.helpers.sandbox;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The lanes of each application. In watch mode, those that can be kept outlast the run. */
final class KeptLanes {
  private static final Key<KeptLanes> KEY = Key.named("lanes");
  private static final Key<Set<SandboxApplication>> ASKED = Key.named("this run's applications");

  private final Map<SandboxApplication, Lanes> all = new ConcurrentHashMap<>();

  private KeptLanes(TestScope owner) {
    owner
        .lasting()
        .endIf(
            owner,
            () -> all.values().stream().flatMap(lanes -> lanes.obstacle().stream()).findAny());
  }

  private static TestScope ownerOf(TestScope run, SandboxApplication application) {
    if (!(application instanceof SandboxApplication.Keepable)) {
      return run;
    }
    TestScope lasting = run.lasting().applications();
    for (SandboxService service : application.services()) {
      if (lasting != run && !ServiceFields.isStock(service)) {
        Announcements.say(
            run,
            "an application starts in each run, since its "
                + service.helper().getClass().getSimpleName()
                + " comes from a test's code.");
        return run;
      }
    }
    return lasting;
  }

  static Lanes of(TestScope run, SandboxApplication application) {
    TestScope owner = ownerOf(run, application);
    KeptLanes kept = owner.shared(KEY, KeptLanes::new);
    if (owner != run) {
      run.shared(ASKED, kept::follow).add(application);
    }
    return kept.all.computeIfAbsent(application, any -> new Lanes(owner));
  }

  /** An application that a run has passed over for a new one has most likely been edited. */
  private Set<SandboxApplication> follow(TestScope run) {
    Set<SandboxApplication> earlier = Set.copyOf(all.keySet());
    all.values().forEach(Lanes::forgetWaiting);
    Set<SandboxApplication> asked = ConcurrentHashMap.newKeySet();
    run.cleanup(
        () -> {
          for (SandboxApplication old :
              earlier.containsAll(asked) ? Set.<SandboxApplication>of() : earlier) {
            Lanes lanes = asked.contains(old) ? null : all.remove(old);
            if (lanes != null) {
              Lanes.retire(lanes.live());
            }
          }
        });
    return asked;
  }
}
