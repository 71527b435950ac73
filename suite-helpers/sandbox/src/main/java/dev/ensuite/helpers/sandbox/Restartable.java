package dev.ensuite.helpers.sandbox;

/**
 * A part of an application that keeps what it has read from a service, and that only a restart
 * makes forget. Its lane stops it before the service is restored, if a test has reached it, and
 * starts it before the next test. Calls never overlap.
 */
public interface Restartable {
  /** Returns a number that changes whenever it takes in something that it will keep. */
  long progress();

  /**
   * Returns whether it has put off something that a service would wait for. It is asked again and
   * again while a test ends.
   */
  default boolean isStuck() {
    return false;
  }

  /** Stops it and drops what it keeps. Returns false if it was not running. */
  boolean stop() throws Exception;

  /** Returns once it has taken up the service's present state. */
  void start() throws Exception;
}
