package dev.ensuite.internal.run;

import dev.ensuite.Lasting;
import dev.ensuite.TestScope;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Outside watch mode, nothing outlasts the run. */
record NotWatching(TestScope servers) implements Lasting {
  @Override
  public TestScope applications() {
    return servers;
  }

  @Override
  public void endIf(TestScope kept, Callable<Optional<String>> reason) {}

  @Override
  public Consumer<Collection<?>> starting(TestScope instance) {
    return parts -> {};
  }
}
