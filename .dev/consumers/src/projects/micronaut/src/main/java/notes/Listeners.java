package notes;

import io.micronaut.configuration.kafka.annotation.KafkaListener;
import io.micronaut.configuration.kafka.annotation.Topic;
import io.micronaut.context.event.StartupEvent;
import io.micronaut.runtime.event.annotation.EventListener;
import jakarta.inject.Inject;

@KafkaListener(groupId = "notes")
public class Listeners {
  @Inject Notes notes;

  @EventListener
  void start(StartupEvent event) {
    notes.add("start");
    notes.visit();
  }

  @Topic("notes")
  void receive(String body) {
    notes.add(body);
  }
}
