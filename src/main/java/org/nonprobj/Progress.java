package org.nonprobj;

/** Hears about a running fit. Calls come from any thread, one at a time. */
@FunctionalInterface
public interface Progress {
  /** Hears nothing. */
  Progress NONE = (stage, done, total) -> {};

  /** Says that {@code done} of the {@code total} steps of a stage are finished. */
  void advance(String stage, int done, int total);

  /** Receives a line that the {@code trace} options ask for. */
  default void trace(String line) {}
}
