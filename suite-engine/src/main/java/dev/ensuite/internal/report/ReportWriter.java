package dev.ensuite.internal.report;

import dev.ensuite.Action;
import dev.ensuite.internal.config.Warnings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/** One run's part of a report. Whatever goes wrong here is a warning, and changes no result. */
public final class ReportWriter {
  private final String run = Long.toHexString(new SplittableRandom().nextLong());
  private final Set<String> written = ConcurrentHashMap.newKeySet();
  private final ReportFolder folder;
  private final boolean announced;
  private volatile boolean warned;

  private final Starts starts;

  public ReportWriter(Path folder, boolean announced, Starts starts) {
    this.starts = starts;
    this.folder = new ReportFolder(folder);
    this.announced = announced;
  }

  /** A suite's first attempt replaces its old file. A rerun may be partial, so it is added. */
  public void suiteEnded(String className, Recorded suite, boolean rerunnable) {
    guarded(
        () -> {
          List<Attempt> attempts = new ArrayList<>();
          if (!written.add(className)) {
            attempts.addAll(ReportFile.read(folder.pathOf(className)).attempts());
          }
          attempts.add(Attempt.of(run, rerunnable ? className : "", suite, starts));
          folder.write(new ReportFile(className, attempts));
        });
  }

  public void runEnded(Recorded scope) {
    guarded(
        () -> {
          folder.write(new ReportFile("", List.of(Attempt.ofRun(run, scope, starts))));
          folder
              .writePage(
                  warned
                      ? List.of("Some suites are missing: their files could not be written.")
                      : List.of())
              .forEach(Warnings::once);
          if (announced) {
            System.out.println("Ensuite report: " + folder.page().toUri());
          }
        });
  }

  private void guarded(Action write) {
    boolean interrupted = Thread.interrupted(); // it would close the files
    try {
      write.run();
    } catch (Exception | OutOfMemoryError | StackOverflowError e) {
      if (!warned) {
        warned = true;
        Warnings.once("cannot write the report in " + folder.page().getParent() + ": " + e);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
