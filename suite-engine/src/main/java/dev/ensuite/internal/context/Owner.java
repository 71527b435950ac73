package dev.ensuite.internal.context;

/** The scope that a context belongs to. */
public interface Owner {
  /** Returns the thread-bound state that the scope's set-up has left. */
  ThreadState threadState();

  /** Hears what a task threw whose result nobody can get. */
  void taskFailed(Throwable thrown);
}
