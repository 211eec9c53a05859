package org.nonprobj.spark;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;

/** Turns Spark's failures into one sentence, and keeps them as the cause. */
final class Failures {
  private static final int LONGEST = 400;

  private Failures() {}

  /** Calls Spark, which throws checked exceptions that it does not declare. */
  static <T> T calling(Callable<T> spark) {
    try {
      return spark.call();
    } catch (Exception e) {
      throw e instanceof RuntimeException own && !(e instanceof SparkThrowable) ? own : explain(e);
    }
  }

  static RuntimeException explain(Throwable failure) {
    Throwable root = failure;
    boolean input = false;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException own) {
        return own;
      }
      String condition =
          cause instanceof SparkThrowable known ? String.valueOf(known.getCondition()) : "";
      if (condition.startsWith("MALFORMED_CSV_RECORD")) {
        return badInput(
            failure,
            "A line of `data` does not have one cell for each column: %s. Correct it. On Spark, no"
                + " cell may hold a line break.",
            firstLine(cause));
      }
      input |= cause instanceof AnalysisException || condition.contains("_READ_FILE");
      root = cause;
    }
    if (input) {
      return badInput(failure, "Spark cannot use the data: %s", firstLine(root));
    }
    EstimationException error = estimationError("Spark failed: %s", firstLine(root));
    error.initCause(failure);
    return error;
  }

  private static String firstLine(Throwable error) {
    String line =
        Objects.toString(error.getMessage(), "").lines().findFirst().orElse(error.toString());
    return line.substring(0, Math.min(LONGEST, line.length()))
        .replaceAll("^\\[[A-Z_.]+] | SQLSTATE: .*", "");
  }
}
