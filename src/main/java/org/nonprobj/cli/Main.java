package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Nonprob;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Words;

/** The command {@code nonprobj}. */
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;
  private static final int INTERRUPTED = 130;

  private final Backend backend;
  private final List<Command> commands = new ArrayList<>();
  private final Terminal terminal;
  private final Outputs outputs = new Outputs();

  Main(Terminal terminal, Backend backend) {
    this.terminal = terminal;
    this.backend = backend;
    commands.add(Fit.estimate(backend));
    commands.add(new WeightCommand(backend).command());
    if (backend.equals(Backend.LOCAL)) {
      commands.add(QuestionsCommand.command());
      commands.add(ImputeCommand.command());
    }
  }

  /** Runs a command, and exits with 0, with 2 on bad input, or with 1 when estimation fails. */
  public static void main(String[] arguments) {
    System.exit(run(arguments, Backend.LOCAL));
  }

  /**
   * Runs a command on the standard streams, with the sample in a back end.
   *
   * @return the exit code: 0, 2 on bad input, or 1 when estimation fails
   */
  public static int run(String[] arguments, Backend backend) {
    // Java cannot ask about standard error alone, so the launcher says whether it is a terminal.
    String told = System.getProperty("nonprobj.terminal");
    boolean interactive = told == null ? hasConsole() : Boolean.parseBoolean(told);
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    OutputStream err = new FileOutputStream(FileDescriptor.err);
    Main main = new Main(new Terminal(System.in, out, err, interactive), backend);
    Runtime.getRuntime().addShutdownHook(new Thread(main::tidy));
    return main.run(List.of(arguments));
  }

  // Java 22 to 24 have a console even when the streams are redirected, so they show no bar unasked.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    return Runtime.version().feature() < 22 && System.console() != null;
  }

  int run(List<String> typed) {
    GivenArguments arguments = new GivenArguments(typed, backend.program(), Platform.CURRENT);
    try {
      dispatch(arguments.expand(this::isSwitch));
      arguments.warning().ifPresent(warning -> terminal.trace("Warning: " + warning));
      return 0;
    } catch (BadInputException e) {
      return fail(BAD_INPUT, arguments.explain(terminal.spelled(Faults.messageOf(e))));
    } catch (EstimationException | UncheckedIOException e) {
      return fail(FAILED, terminal.spelled(Faults.messageOf(e)));
    } catch (IOException e) {
      return fail(FAILED, "Cannot write the results: " + e.getMessage() + ".");
    } catch (CancellationException e) {
      return INTERRUPTED;
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      String heap = "-Xmx" + Math.max(3, 2 * Math.round(megabytes / 1024.0)) + "g";
      return fail(
          FAILED,
          "Java's heap of %s MB is too small. Raise it, %s"
              .formatted(megabytes, Platform.CURRENT.wayToPass(heap)));
    } catch (RuntimeException e) {
      terminal.traceStack(e);
      return fail(FAILED, "This is a fault in nonprobj. Please report it with the lines above.");
    } finally {
      tidy();
    }
  }

  private void dispatch(List<String> arguments) throws IOException {
    boolean help =
        arguments.contains("--help") || arguments.contains("-h") || arguments.indexOf("help") == 0;
    List<String> rest =
        arguments.indexOf("help") == 0 ? arguments.subList(1, arguments.size()) : arguments;
    String name = rest.isEmpty() ? "" : rest.get(0);
    Optional<Command> command = command(name);
    if (name.equals("--version") || name.equals("-V")) {
      print("nonprobj " + Nonprob.version() + "\n");
    } else if (help) {
      print(command.map(c -> new Syntax(c, backend).help()).orElseGet(this::overview));
    } else if (command.isPresent()) {
      execute(command.get(), rest.subList(1, rest.size()));
    } else {
      throw badInput(
          "%s%s '%s --help' says more.",
          name.isEmpty() || name.startsWith("-")
              ? "Start with a command."
              : "There is no command " + Words.quote(name) + ".",
          Words.suggest(name, commands.stream().map(Command::name).toList()),
          backend.program());
    }
  }

  private Optional<Command> command(String name) {
    return commands.stream().filter(c -> c.name().equals(name)).findFirst();
  }

  private boolean isSwitch(String command, String flag) {
    return command(command).filter(c -> new Syntax(c, backend).isSwitch(flag)).isPresent();
  }

  private void execute(Command command, List<String> arguments) throws IOException {
    Syntax syntax = new Syntax(command, backend);
    Invocation call = syntax.parse(arguments);
    terminal.configure(call, syntax.names());
    Format format = Format.of(call);
    Output output = command.action().run(call, outputs, terminal);
    terminal.endProgress();
    format.write(output, terminal.out);
    output.warnings().forEach(warning -> terminal.trace("Warning: " + warning.message()));
    // Last, so that a failure to print leaves every file as it was.
    outputs.commit();
  }

  private String overview() {
    StringBuilder text = new StringBuilder("Usage: " + backend.program() + " COMMAND [FLAGS]\n\n");
    for (Command each : commands) {
      text.append("  %-11s%s\n".formatted(each.name(), each.description().split("\n", 2)[0]));
    }
    String more =
        "\n"
            + "'%s COMMAND --help' lists the flags, and '%1$s --version' the version.\n"
            + "An argument \"@job.txt\" reads the command or flags from that file, one flag a"
            + " line.\n";
    return text + more.formatted(backend.program());
  }

  private void print(String text) throws IOException {
    terminal.out.write(text.getBytes(StandardCharsets.UTF_8));
  }

  private int fail(int status, String message) {
    terminal.trace("Error: " + message);
    return status;
  }

  private void tidy() {
    terminal.endProgress();
    outputs.discardDrafts();
  }
}
