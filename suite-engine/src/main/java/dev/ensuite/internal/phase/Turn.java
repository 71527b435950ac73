package dev.ensuite.internal.phase;

/** Where in teardown a step goes. */
public enum Turn {
  FIRST,
  NEWEST_FIRST,
  LAST
}
