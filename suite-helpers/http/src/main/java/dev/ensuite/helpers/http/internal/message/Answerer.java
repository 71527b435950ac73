package dev.ensuite.helpers.http.internal.message;

/** A fixed answer, or a user's code that makes one. */
@FunctionalInterface
public interface Answerer {
  public Answer answer(Request request) throws Exception;
}
