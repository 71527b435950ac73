package example.shop;

import dev.ensuite.helpers.services.StatefulService;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An in-memory store. Reset, snapshot and restore are all that isolation needs. */
class MailStore implements StatefulService<List<String>> {
  final List<String> sent = new CopyOnWriteArrayList<>();

  @Override
  public void start() {}

  @Override
  public void stop() {}

  @Override
  public void reset() {
    sent.clear();
  }

  @Override
  public List<String> snapshot() {
    return List.copyOf(sent);
  }

  @Override
  public void restore(List<String> snapshot) {
    reset();
    sent.addAll(snapshot);
  }
}
