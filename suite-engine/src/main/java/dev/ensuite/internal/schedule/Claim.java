package dev.ensuite.internal.schedule;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a suite or test must hold to run: all of its locks, taken in one move so that no order can
 * deadlock, and a place at the gate, which an exclusive claim needs for itself. The mutable fields
 * are guarded by the scheduler's lock.
 */
public final class Claim {
  final Set<String> locks;
  final boolean exclusive;

  /** The claim within which the locks are contended, or null for the whole run. */
  final @Nullable Claim within;

  /** The locks taken by claims within this one. */
  final Set<String> takenWithin;

  boolean holdsLocks;
  boolean holdsGate;

  public Claim(Set<String> locks, boolean exclusive, @Nullable Claim within) {
    this.locks = locks;
    this.exclusive = exclusive;
    this.within = within;
    this.takenWithin = locks.isEmpty() ? Set.of() : new HashSet<>();
  }
}
