package org.nonprobj.cli;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.nonprobj.BadInputException;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.Progress;
import org.nonprobj.Table;
import org.nonprobj.Warning;

/**
 * Where the commands {@code estimate} and {@code weight} keep their sample. Pass one to {@link
 * Main#run(String[], Backend)}. The flags, defaults, references, printed results and exit codes
 * stay those of {@code nonprobj}.
 */
public interface Backend {
  /** Reads the sample into this process's memory. */
  Backend LOCAL = Job::inMemory;

  /**
   * Opens {@code --data}, after the flags are checked and the references read.
   *
   * @throws BadInputException if it cannot be read
   */
  Sample open(Job job);

  /** Returns the launcher's name, for help and for the command that reproduces a result. */
  default String program() {
    return "nonprobj";
  }

  /**
   * Returns flags of its own, each with one value: the name without dashes, and a sentence of help.
   * For a flag that exists, such as {@code data}, the sentence replaces the usual one.
   */
  default Map<String, String> flags() {
    return Map.of();
  }

  /**
   * Returns the flags that it does not serve: the name without dashes, and a sentence with the way
   * out. They leave the help, and are refused before any work.
   */
  default Map<String, String> refusals() {
    return Map.of();
  }

  /** An open sample. It is closed once the results are made, after a failure too. */
  interface Sample extends AutoCloseable {
    /**
     * Returns the table that the request starts from. It need have no rows and no columns; those
     * that it has give their titles to the crosstabs.
     */
    Table table();

    /** Fits a request that starts from {@link #table} and has every option and reference. */
    NonprobResult fit(Nonprob request);

    /** Writes the input with its weights to {@code --output}. It is called only with that flag. */
    void write(NonprobResult result);

    /** Returns the warnings of reading and writing. */
    default List<Warning> warnings() {
      return List.of();
    }

    @Override
    default void close() {}
  }

  /** What the user asked for. */
  final class Job {
    private final Invocation call;
    private final Inputs inputs;
    private final Outputs outputs;
    private final Set<String> columns;
    private final Progress progress;

    Job(Invocation call, Set<String> columns, Inputs inputs, Outputs outputs, Progress progress) {
      this.call = call;
      this.columns = columns;
      this.inputs = inputs;
      this.outputs = outputs;
      this.progress = progress;
    }

    /** Returns the sample's columns that the command names. Among them, "." stands for all. */
    public Set<String> columns() {
      return new LinkedHashSet<>(columns);
    }

    /**
     * Returns a flag's value as it was typed, by its name without dashes. For the dialect ({@code
     * delimiter}, {@code decimal}, {@code encoding}, {@code skip}, {@code missing}, {@code sheet}),
     * {@code --data-delimiter} and its like come first.
     */
    public Optional<String> text(String flag) {
      return call.text(call.forFile("data", flag));
    }

    /**
     * Returns the values of a flag that lists them: {@code missing} or {@code categorical}. One of
     * {@code missing} that names columns, as {@code q1,q2 = 8,9} does, stays whole.
     */
    public List<String> list(String flag) {
      if (flag.equals("missing")) {
        return call.missing("data");
      }
      return flag.equals("categorical")
          ? call.columns(flag)
          : call.list(call.forFile("data", flag));
    }

    /** Returns the terminal's progress bar. */
    public Progress progress() {
      return progress;
    }

    /** Takes a way to remove the back end's own output, which runs if the command then fails. */
    public void undoOnFailure(Runnable undoing) {
      outputs.undoOnFailure(undoing);
    }

    private Sample inMemory() {
      WeightedCopy.reserve(call, outputs);
      Table table = inputs.table("data", columns);
      Optional<WeightedCopy> copy =
          call.text("output").map(name -> WeightedCopy.of(call, table, inputs, outputs));
      return new Sample() {
        private List<Warning> warnings = List.of();

        @Override
        public Table table() {
          return table;
        }

        @Override
        public NonprobResult fit(Nonprob request) {
          return request.fit();
        }

        @Override
        public void write(NonprobResult result) {
          warnings = copy.orElseThrow().write(result);
        }

        @Override
        public List<Warning> warnings() {
          return warnings;
        }
      };
    }
  }
}
