package org.nonprobj.cli;

/** What the advice in messages owes to the operating system and its shells. */
enum Platform {
  UNIX,
  WINDOWS;

  static final Platform CURRENT =
      System.getProperty("os.name", "").startsWith("Windows") ? WINDOWS : UNIX;

  /** Ends a sentence with how to give Java an option. */
  String wayToPass(String option) {
    String way =
        this == WINDOWS
            ? "by first running set JAVA_OPTS=%s in the Command Prompt, or $env:JAVA_OPTS=\"%1$s\""
                + " in PowerShell."
            : "as in JAVA_OPTS=%s ./nonprobj ... or java %1$s -jar nonprobj.jar ...";
    return way.formatted(option);
  }

  /** Names the quotes that keep an argument whole. */
  String quotes() {
    return this == WINDOWS ? "double quotes" : "quotes";
  }

  /** Says whether an argument holds the sign that this system puts for a letter it cannot pass. */
  boolean mayHaveMangled(String argument) {
    return argument.indexOf('\uFFFD') >= 0 || (this == WINDOWS && argument.indexOf('?') >= 0);
  }
}
