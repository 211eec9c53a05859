package org.nonprobj.cli;

import java.util.List;

/** A subcommand. */
interface Command {
  String name();

  /** Returns a sentence on what it does, then an example. */
  List<String> description();

  List<Flag.Section> sections();

  /** Does the work, registers the files to write, and returns what to print. */
  Output run(Invocation call, Outputs outputs, Terminal terminal);
}
