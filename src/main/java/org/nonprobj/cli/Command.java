package org.nonprobj.cli;

import java.util.List;
import java.util.function.Supplier;

/**
 * A subcommand.
 *
 * @param description a line on what it does, then an example
 */
record Command(
    String name, String description, Supplier<List<Flag.Section>> sections, Action action) {
  static final String WEIGHT = "weight";

  /** Does the work, registers the files to write, and returns what to print. */
  interface Action {
    Output run(Invocation call, Outputs outputs, Terminal terminal);
  }
}
