package dev.ensuite;

/** How a test or subtest ended. */
public enum Outcome {
  /** It ran, and neither it nor any of its subtests failed. */
  PASSED,
  /** It or one of its subtests failed. */
  FAILED,
  /** It did not run, or gave up before any failure. */
  SKIPPED
}
