package dev.ensuite.helpers.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import java.util.ArrayList;
import java.util.List;

class ReflectTest {
  static class Pool {
    private String url = "there";
  }

  static class SmallPool extends Pool {}

  @Test
  void reachesInheritedFieldsAndPicksTheOverloadThatFits() {
    Pool pool = new SmallPool();
    Reflect.set(pool, "url", "here");
    assertThat(Reflect.get(pool, "url")).isEqualTo("here");

    List<String> list = new ArrayList<>(List.of("b"));
    Reflect.call(list, "add", 0, "a");
    assertThat(list).containsExactly("a", "b");
  }

  @Test
  void aMissingMemberIsNamed() {
    Pool pool = new Pool();
    assertThatThrownBy(() -> Reflect.get(pool, "host")).hasMessageContainingAll("Pool", "host");
    assertThatThrownBy(() -> Reflect.set(pool, "port", 1)).hasMessageContainingAll("Pool", "port");
    assertThatThrownBy(() -> Reflect.call(pool, "stop")).hasMessageContainingAll("Pool", "stop");
  }

  @Test
  void knowsSupertypesByEitherName() {
    assertThat(List.of("Pool", Pool.class.getName(), "Object"))
        .allMatch(name -> Reflect.isA(SmallPool.class, name));
    assertThat(Reflect.isA(ArrayList.class, "Iterable")).isTrue();
    assertThat(Reflect.isA(Pool.class, "SmallPool")).isFalse();
  }
}
