package org.nonprobj.cli;

import java.util.List;
import java.util.function.Supplier;

/**
 * A subcommand.
 *
 * @param description a line on what it does, then an example
 * @param operand the flag whose value may stand alone; empty without one
 */
record Command(
    String name,
    String description,
    Supplier<List<Flag.Section>> sections,
    Action action,
    String operand) {
  static final String WEIGHT = "weight";

  Command(String name, String description, Supplier<List<Flag.Section>> sections, Action action) {
    this(name, description, sections, action, "");
  }

  /** Does the work, registers the files to write, and returns what to print. */
  interface Action {
    Output run(Invocation call, Outputs outputs, Terminal terminal);
  }
}
