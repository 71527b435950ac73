package dev.ensuite.internal.output;

/** The owner of a context, as the routed streams see it. */
public interface OutputOwner {
  Sink output();
}
