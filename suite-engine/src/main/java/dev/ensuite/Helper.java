package dev.ensuite;

/**
 * Something that a suite declares as a field and the engine sets up and tears down. Every hook
 * extends this; a helper that only bundles other helpers implements nothing else.
 *
 * <p>A null field of a suite gets a new instance. A null field of a helper gets the suite's helper
 * of that type, or else one that is created for the suite. A helper's own helpers are set up before
 * it, the rest in declaration order, and teardown runs in reverse. A field may also hold helpers in
 * an array, a collection or a map.
 *
 * <p>Test and subtest hooks are called from several threads when tests are parallel, so keep
 * per-test state in the {@link Context} and not in the helper's fields.
 */
public interface Helper {}
