package dev.ensuite.internal.console;

import dev.ensuite.internal.report.ReportFolder;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * {@code --merge-reports}. It touches no class of the Platform, so the engine's jar alone runs it.
 */
public final class MergeCommand {
  private static final int BAD_INPUT = 2;

  private MergeCommand() {}

  /** Returns the exit code. */
  public static int run(List<String> folders) {
    if (folders.size() < 2) {
      System.err.println("--merge-reports takes the target folder, and then the folders to read.");
      return BAD_INPUT;
    }
    try {
      ReportFolder target = new ReportFolder(Path.of(folders.get(0)));
      List<String> problems = target.merge(folders.stream().skip(1).map(Path::of).toList());
      problems.forEach(System.err::println);
      System.out.println("Ensuite report: " + target.page().toUri());
      return problems.isEmpty() ? 0 : BAD_INPUT;
    } catch (IOException | InvalidPathException e) {
      System.err.println("Cannot write the report in " + folders.get(0) + ": " + e);
      return BAD_INPUT;
    }
  }
}
