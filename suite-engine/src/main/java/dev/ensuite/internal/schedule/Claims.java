package dev.ensuite.internal.schedule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who holds what. Guarded by the scheduler's lock. */
final class Claims {
  private final Set<String> taken = new HashSet<>();
  private final List<Claim> waitingExclusives = new ArrayList<>();
  private int insideGate;
  private boolean gateShut;

  /** Notes a claim that has to wait. An exclusive one keeps newcomers out, so its turn comes. */
  void announce(Claim claim) {
    if (claim.exclusive) {
      waitingExclusives.add(claim);
    }
  }

  boolean tryTake(@Nullable Claim claim) {
    if (claim == null || claim.holdsGate) {
      return true;
    }
    if (gateShut || !locksFree(claim) || (claim.exclusive ? insideGate > 0 : exclusiveIsNext())) {
      return false;
    }
    if (!claim.locks.isEmpty()) {
      table(claim).addAll(claim.locks);
    }
    claim.holdsLocks = true;
    claim.holdsGate = true;
    insideGate++;
    if (claim.exclusive) {
      gateShut = true;
      waitingExclusives.remove(claim);
    }
    return true;
  }

  void leaveGate(Claim claim) {
    if (claim.holdsGate) {
      claim.holdsGate = false;
      insideGate--;
      gateShut = false;
    }
  }

  void release(Claim claim) {
    leaveGate(claim);
    if (claim.holdsLocks && !claim.locks.isEmpty()) {
      table(claim).removeAll(claim.locks);
    }
    claim.holdsLocks = false;
  }

  // An exclusive claim whose locks are taken must not keep out the holder, who has yet to finish.
  private boolean exclusiveIsNext() {
    for (Claim claim : waitingExclusives) {
      if (locksFree(claim)) {
        return true;
      }
    }
    return false;
  }

  private boolean locksFree(Claim claim) {
    return claim.holdsLocks
        || claim.locks.isEmpty()
        || Collections.disjoint(table(claim), claim.locks);
  }

  private Set<String> table(Claim claim) {
    return claim.within == null ? taken : claim.within.takenWithin;
  }
}
