package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;

/** Annotations that stand for a helper. */
class BroughtHelpersTest {
  static class Owned extends Trace.Lasting {
    Owned() {
      super("owned");
    }
  }

  static final Owned OWNED = new Owned();

  static class Owner extends Trace.Lasting implements FieldOwner {

    Owner() {
      super("owner");
    }

    @Override
    public Optional<Helper> claim(Class<?> suite, Field field) {
      return field.getType() == Owned.class ? Optional.of(OWNED) : Optional.empty();
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @BringsHelper(value = Owner.class, accepts = "org.junit.jupiter.api.parallel")
  @interface Brings {}

  @Retention(RetentionPolicy.RUNTIME)
  @Brings
  @interface Wrapped {}

  static class Needy extends Trace.Lasting {
    Owned owned;

    Needy() {
      super("needy");
    }
  }

  @Wrapped
  @Brings
  abstract static class Base {
    Needy needy;
    Owned owned;

    @Test
    void test() {
      assertThat(List.of(owned, needy.owned)).containsOnly(OWNED);
    }
  }

  @org.junit.jupiter.api.parallel.Isolated
  static class Accepted extends Base {}

  @org.junit.jupiter.api.Test
  void theHelperStartsOnceAndFirstAndRunsTheFieldsThatItClaims() {
    Launch.run(Accepted.class).assertPassed();

    assertThat(Trace.lines())
        .containsExactly("start owner", "start needy", "stop needy", "stop owner");
  }

  @org.junit.jupiter.api.Tag("slow")
  static class NotAccepted extends Base {}

  static class Assigned extends Base {
    Owned mine = new Owned();
  }

  @org.junit.jupiter.api.Test
  void otherAnnotationsAndAssignedFieldsAreMistakes() {
    assertThat(Ensuite.run(NotAccepted.class).suites().get(0).failures().toString())
        .contains("api.Tag, which has no effect");
    assertThat(Ensuite.run(Assigned.class).suites().get(0).failures().toString())
        .contains("Assigned.mine", "Make it static");
  }

  @org.junit.jupiter.api.Test
  void aContextTakesAnothersValuesOverItsOwn() {
    Key<Integer> both = Key.named("both");
    Key<Integer> first = Key.named("first");
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              Context merged =
                  t.context().with(first, 1).with(both, 1).with(t.context().with(both, 2));
              assertThat(List.of(merged.get(first), merged.get(both))).containsExactly(1, 2);
            });

    assertThat(stats.failures()).isEmpty();
  }
}
