package dev.ensuite.helpers.s3;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.helpers.s3.internal.model.Tree;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

class TreeTest {
  @Test
  void agreesWithASortedMap() {
    Random random = new Random(24);
    Tree<Integer> tree = new Tree<>();
    TreeMap<String, Integer> model = new TreeMap<>();
    for (int round = 0; round < 300; round++) {
      Tree<Integer> oldTree = tree;
      Map<String, Integer> old = new HashMap<>(model);
      for (int change = random.nextInt(12); change > 0; change--) {
        // These two have one hash code.
        String key = (random.nextBoolean() ? "Aa" : "BB") + random.nextInt(60);
        Integer value = random.nextInt(3) == 0 ? null : random.nextInt(3);
        tree = tree.with(key, value);
        model.compute(key, (any, before) -> value);
      }
      assertThat(tree.under("", "")).containsExactlyElementsOf(model.entrySet());
      assertThat(tree.differences(oldTree))
          .isEqualTo(
              Stream.concat(old.keySet().stream(), model.keySet().stream())
                  .filter(key -> !Objects.equals(old.get(key), model.get(key)))
                  .distinct()
                  .sorted()
                  .toList());
    }
  }
}
