package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.table.Frame;

/** The user's own outcome model, on frames of the formula's variables. */
@FunctionalInterface
public interface FrameLearner {
  /** Trains on {@code x} and predicts each row of {@code newx}. Rows keep their numbers. */
  double[] predict(Frame x, double[] y, double[] weights, Frame newx) throws Exception;

  /** Binds the learner to a {@link LearnerFrame} that starts with so many rows of the sample. */
  default FoldLearner bind(Frame all, int sampleRows) {
    List<String> gappy =
        all.names().stream().filter(name -> !all.stored(name).gaps().isEmpty()).toList();
    Message advice =
        Message.of(
            "It was given the missing values of %s, since a category has no mean to stand in for"
                + " them. Make the gap a level in both samples, or use `na_action = na.omit`.",
            gappy);
    return (training, y, weights, held) -> {
      int[] wanted =
          IntStream.concat(Arrays.stream(held), IntStream.range(sampleRows, all.rows())).toArray();
      double[] found =
          predict(all.selectRows(training), y.clone(), weights.clone(), all.selectRows(wanted));
      if (!gappy.isEmpty() && found != null && !Double.isFinite(Vectors.sum(found))) {
        throw badInput("some predictions are missing. %s", advice);
      }
      return found;
    };
  }
}
