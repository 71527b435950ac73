package dev.ensuite.helpers.spring.notes;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
class NotesApi {
  @Autowired Notes notes;
  @Autowired Prices prices;

  @PostMapping("/plain")
  void plain(@RequestParam("text") String text) {
    notes.add(text);
  }

  @PostMapping("/callable")
  Callable<Long> callable(@RequestParam("text") String text) {
    return () -> notes.add(text);
  }

  @PostMapping("/future")
  CompletableFuture<Long> future(@RequestParam("text") String text) {
    return notes.addLater(text);
  }

  @PostMapping("/container")
  void container(
      @RequestParam("text") String text, HttpServletRequest request, HttpServletResponse response) {
    AsyncContext async = request.startAsync();
    async.start(
        () -> {
          notes.add(text);
          async.complete();
        });
  }

  @PostMapping("/moved")
  void moved(
      @RequestParam("text") String text, HttpServletRequest request, HttpServletResponse response) {
    response.setStatus(307);
    response.setHeader(
        "Location", request.getRequestURL().toString().replace("moved", "plain?text=") + text);
  }

  @GetMapping("/prices")
  String prices() {
    return String.join(" ", prices.ask());
  }
}
