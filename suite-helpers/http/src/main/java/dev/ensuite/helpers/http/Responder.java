package dev.ensuite.helpers.http;

/** Computes a fake peer's reply. It runs on a server thread, with the owning test's context. */
@FunctionalInterface
public interface Responder {
  /** Returns the reply, never null. A throw, such as a failed check, fails the owning test. */
  Reply respond(RecordedRequest request) throws Exception;
}
