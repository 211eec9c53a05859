package org.nonprobj.cli;

import org.nonprobj.internal.report.TableOptions;

/** The flags that say what the tables for people hide, and how they test. */
final class TableFlags {
  private static final String LEAST_BASE = "least-base";
  private static final String HOLM = "holm";

  private TableFlags() {}

  static Flag.Section flags() {
    return new Flag.Section(
        "Tables for people (JSON and CSV keep every number):",
        Flag.of(
            LEAST_BASE,
            "COUNT",
            "Hide the figures of fewer respondents; 0 shows all. Default: "
                + TableOptions.USUAL_LEAST_BASE
                + ", or 0 with random intercepts."),
        Flag.onOff(HOLM, "Correct the significance letters by Holm's method."));
  }

  /** Reads the flags, and refuses one that would change nothing. */
  static TableOptions read(Invocation call) {
    TableOptions options = TableOptions.DEFAULTS;
    for (String flag : new String[] {LEAST_BASE, HOLM}) {
      if (call.has(flag)) {
        options = options.with(flag.replace('-', '_'), call.all(flag).get(0));
      }
    }
    boolean files = call.has("tables") || call.has("report");
    call.refuseUnless(
        files || Format.of(call) == Format.TABLE,
        "--tables, --report or --format table, since JSON and CSV keep every number",
        LEAST_BASE,
        HOLM);
    if (options.holm()) {
      boolean tabulated = files || call.command().equals(Command.WEIGHT);
      call.refuseUnless(call.has("by") || (tabulated && call.has("strata")), "--by", HOLM);
      call.refuseUnless(call.isOn("se", true), "standard errors", HOLM);
    }
    return options;
  }
}
