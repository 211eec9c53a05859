package org.nonprobj.spark;

/** The command {@code nonprobj-spark}: the command line, with its sample in Spark. */
public final class Main {
  private Main() {}

  /** Runs a command, and exits with 0, with 2 on bad input, or with 1 when estimation fails. */
  public static void main(String[] arguments) {
    System.exit(org.nonprobj.cli.Main.run(arguments, new SparkBackend()));
  }
}
