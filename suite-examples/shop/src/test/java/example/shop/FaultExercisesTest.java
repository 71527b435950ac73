package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.cases.Simulation;
import dev.ensuite.helpers.cases.Simulation.Resource;
import dev.ensuite.helpers.cases.Simulation.Trait;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.FutureTask;

/** Three exercises in handling faults, each with a right solution and a tempting wrong one. */
class FaultExercisesTest {
  static void assertCaught(String problem, Simulation.Scenario wrong) {
    TestStats paths = Ensuite.dryRunGroup(t -> Simulation.explore(t, wrong));
    assertThat(paths.subtests())
        .flatMap(TestStats::failures)
        .anyMatch(failure -> failure.getMessage().contains(problem), problem);
  }

  // 1. Copy from a reader to a cloud writer. Closing the writer publishes what it has.

  interface Upload extends Closeable {
    default void write(byte[] part) throws IOException {}

    default void abort(Throwable cause) throws IOException {}
  }

  @Test
  void anUploadIsAbortedOnFailure(TestGroup t) {
    Simulation.explore(
        t,
        sim -> {
          try (Resource reader = sim.open("reader");
              Upload upload = sim.wrap("upload", Upload.class, () -> {})) {
            try {
              sim.step("read");
              upload.write(new byte[1]);
            } catch (IOException | RuntimeException e) {
              try (Closeable abort = () -> upload.abort(e)) {
                throw e; // a failed abort is suppressed under it
              }
            }
          }
        });
  }

  @Test
  void tryWithResourcesAlonePublishesHalfAFile() {
    assertCaught(
        "Abort it with the cause",
        sim -> {
          try (Resource reader = sim.open("reader");
              Upload upload = sim.wrap("upload", Upload.class, () -> {})) {
            sim.step("read");
            upload.write(new byte[1]);
          }
        });
  }

  // 2. Feed a pipe from a scanner on another thread. The reading end must learn of a failure.

  static void feed(Simulation sim, Resource pipe) throws IOException {
    try (pipe) {
      try {
        sim.step("scan a line");
        sim.step("write to the pipe");
      } catch (IOException | RuntimeException e) {
        pipe.abort(e);
        throw e;
      }
    }
  }

  @Test
  void aPipeCarriesItsFeedersFailure(TestGroup t) {
    Simulation.explore(
        t,
        sim -> {
          try (Resource scanner = sim.open("scanner")) {
            Resource pipe = sim.open("pipe", Trait.MUST_ABORT, Trait.CLOSE_CANNOT_FAIL);
            FutureTask<Void> feeder =
                new FutureTask<>(
                    () -> {
                      feed(sim, pipe);
                      return null;
                    });
            new Thread(feeder).start();
            feeder.get();
          }
        });
  }

  @Test
  void joiningTheThreadLosesItsFailure() {
    assertCaught(
        "scan a line was swallowed",
        sim -> {
          try (Resource scanner = sim.open("scanner")) {
            Resource pipe = sim.open("pipe", Trait.MUST_ABORT, Trait.CLOSE_CANNOT_FAIL);
            Thread feeder =
                new Thread(
                    new FutureTask<>(
                        () -> {
                          feed(sim, pipe);
                          return null;
                        }));
            feeder.start();
            feeder.join();
          }
        });
  }

  // 3. Write through a wrapper, such as a compressor, whose close writes its last bytes.

  @Test
  void aWrappersFailedCloseAbortsTheWriter(TestGroup t) {
    Simulation.explore(
        t,
        sim -> {
          try (Resource file = sim.open("file", Trait.MUST_ABORT)) {
            try (Resource gzip = sim.open("gzip")) {
              sim.step("write");
            } catch (IOException | RuntimeException e) {
              try (Closeable abort = () -> file.abort(e)) {
                throw e;
              }
            }
          }
        });
  }

  @Test
  void guardingOnlyTheWriteCommitsATruncatedFile() {
    assertCaught(
        "after close gzip had failed",
        sim -> {
          try (Resource file = sim.open("file", Trait.MUST_ABORT);
              Resource gzip = sim.open("gzip")) {
            try {
              sim.step("write");
            } catch (IOException | RuntimeException e) {
              file.abort(e);
              throw e;
            }
          }
        });
  }
}
