package dev.ensuite.maven.internal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;

/** Compiles a module's tests, runs them, and runs them again whenever its classes change. */
@Mojo(name = "watch", requiresDependencyResolution = ResolutionScope.TEST, threadSafe = true)
@Execute(phase = LifecyclePhase.PROCESS_TEST_CLASSES)
@SuppressWarnings("NullAway.Init") // Maven sets the fields
public final class WatchMojo extends AbstractMojo {
  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  private MavenSession session;

  @Parameter(defaultValue = "${project}", readonly = true, required = true)
  private MavenProject project;

  /** Classes, methods and packages by their full names, with commas between. By default, all. */
  @Parameter(property = "watch")
  private List<String> names = List.of();

  @Override
  public void execute() throws MojoFailureException {
    List<MavenProject> modules = session.getProjects();
    if (!project.equals(modules.get(modules.size() - 1))) {
      return; // with -am, it is one that the watched module needs
    }
    if (!project.getArtifactMap().containsKey("dev.ensuite:suite-engine")) {
      throw new MojoFailureException(
          project.getArtifactId()
              + " does not depend on Ensuite. Name the module to watch with -pl MODULE -am.");
    }
    try {
      int code = watcher().inheritIO().start().waitFor();
      if (code != 0) {
        throw new MojoFailureException("Watching has ended with the exit code " + code + ".");
      }
    } catch (IOException | InterruptedException | DependencyResolutionRequiredException e) {
      throw new MojoFailureException("Cannot watch: " + e.getMessage(), e);
    }
  }

  private ProcessBuilder watcher() throws DependencyResolutionRequiredException {
    SurefireSettings surefire = new SurefireSettings(project, session.getUserProperties());
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-ea");
    command.addAll(surefire.options());
    command.add("-Ddev.ensuite.watch.parent=" + ProcessHandle.current().pid());
    command.addAll(List.of("dev.ensuite.Ensuite", "--watch"));
    command.addAll(names);
    ProcessBuilder builder = new ProcessBuilder(command).directory(project.getBasedir());
    builder.environment().putAll(surefire.environment());
    builder
        .environment()
        .put("CLASSPATH", String.join(File.pathSeparator, project.getTestClasspathElements()));
    return builder;
  }
}
