package dev.ensuite.helpers.spring.notes;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

@Service
@EnableAsync
@EnableCaching
class Notes implements ApplicationRunner {
  static final AtomicInteger STARTS = new AtomicInteger();

  @Autowired private NoteRepository repository;
  @Autowired private StringRedisTemplate redis;
  @Autowired private ApplicationEventPublisher events;

  @Override
  public void run(ApplicationArguments arguments) {
    STARTS.incrementAndGet();
    repository.save(new Note("started"));
    redis.opsForList().rightPush("committed", "started");
  }

  @Transactional
  public long add(String text) {
    Note note = repository.saveAndFlush(new Note(text));
    events.publishEvent(note);
    return note.id;
  }

  @Async
  @Transactional
  public CompletableFuture<Long> addLater(String text) {
    return CompletableFuture.completedFuture(add(text));
  }

  @TransactionalEventListener
  public void committed(Note note) {
    redis.opsForList().rightPush("committed", note.text);
  }

  public List<String> commits() {
    return redis.opsForList().range("committed", 0, -1);
  }

  @Transactional
  public List<String> texts() {
    return repository.findByIdGreaterThanEqualOrderById(0).stream().map(note -> note.text).toList();
  }

  @Transactional
  public void rename(long id, String text) {
    repository.findById(id).orElseThrow().text = text;
  }

  public String text(long id) {
    return repository.findById(id).orElseThrow().text;
  }

  @Cacheable("latest")
  @Transactional
  public String latest() {
    List<String> texts = texts();
    return texts.get(texts.size() - 1);
  }
}
