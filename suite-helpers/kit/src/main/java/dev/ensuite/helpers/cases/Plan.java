package dev.ensuite.helpers.cases;

import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;

/** What all generators share: how cases are started, and how many there may be. */
record Plan(boolean parallel, int limit) {
  static final Plan DEFAULT = new Plan(false, 100_000);

  Plan inParallel() {
    return new Plan(true, limit);
  }

  Plan upTo(int cases) {
    if (cases < 1) {
      throw new IllegalArgumentException("The limit is " + cases + ", and must be 1 or more.");
    }
    return new Plan(parallel, cases);
  }

  void admit(String generator, long cases) {
    if (cases > limit) {
      throw new IllegalArgumentException(
          generator
              + " would make more than "
              + limit
              + " cases. Make fewer, or raise its limit(n).");
    }
  }

  void start(TestGroup t, String name, Body<TestScope> body) {
    if (parallel) {
      t.parallel(name, body);
    } else {
      t.run(name, body);
    }
  }
}
