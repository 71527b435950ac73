package dev.ensuite.helpers.services;

/**
 * A saved state of a database or cache, to hand back to the helper that made it. It is valid until
 * the scope that it was taken in ends.
 *
 * <p>This interface is not for implementing: it may gain methods.
 */
public interface Snapshot {}
