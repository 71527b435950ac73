package dev.ensuite.helpers.redis.internal;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Copies;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** How the state of a server is saved, compared and put back, wherever the server comes from. */
public interface InstanceCopies extends Copies<Instance, State> {
  static InstanceCopies start(TestScope run) throws Exception {
    String urls = run.config(BorrowedServer.SETTING).orElse("");
    return urls.isBlank()
        ? Actions.reported(run, "server", "Redis", () -> InstancePool.start(run))
        : BorrowedServers.of(urls);
  }

  @Override
  default State snapshot(Instance instance, TestScope owner) throws IOException {
    return instance.snapshot();
  }

  @Override
  default void restore(Instance instance, State state) throws IOException {
    instance.restore(state);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // an unchanged server gives the same snapshot again
  default Optional<String> changes(Instance instance, State since) throws IOException {
    State now = instance.snapshot();
    return now == since
        ? Optional.empty()
        : now.changesSince(since).or(() -> Optional.of("a Redis key, and put its value back"));
  }

  @Override
  default State current(Instance instance) throws IOException {
    return instance.snapshot();
  }

  @Override
  default List<String> describe(Instance instance, State since) throws IOException {
    return instance.describe(since);
  }

  @Override
  default Optional<String> command(Instance instance, TestScope t) throws IOException {
    return Optional.of("redis-cli -u " + instance.login(t));
  }

  @Override
  default Action watch(Instance instance, TestScope t) throws IOException {
    return instance.watchScripts();
  }

  @Override
  default void disconnect(Instance instance, TestScope t) throws IOException {
    instance.logout(t);
  }
}
