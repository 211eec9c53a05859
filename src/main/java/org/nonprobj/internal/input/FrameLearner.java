package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.problem.FoldLearner;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** The user's own outcome model, on frames of the formula's variables. */
@FunctionalInterface
public interface FrameLearner {
  /** Trains on {@code x} and returns a prediction for each row of {@code newx}. */
  double[] predict(Frame x, double[] y, double[] weights, Frame newx) throws Exception;

  /** Binds the learner to the rows of the sample and of its one survey. */
  default FoldLearner bind(Formula outcome, Samples samples) {
    if (samples.surveys().isEmpty() || samples.pooled() || samples.whole() != null) {
      throw badInput(
          "A learner as `method_outcome` needs the rows of the sample and of one `svydesign`. Give"
              + " a single survey, or use a GLM.");
    }
    List<Frame> frames = outcome.commonFrames(samples);
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String name : outcome.covariates(samples.sample())) {
      Column both = Column.stack(frames.get(0).column(name), frames.get(1).column(name));
      columns.put(name, both);
    }
    int split = samples.sample().rows();
    Frame all = Frame.of(split + frames.get(1).rows(), columns);
    return (training, y, weights, held) ->
        predict(
            all.selectRows(training).renumbered(),
            y.clone(),
            weights.clone(),
            all.selectRows(
                    IntStream.concat(Arrays.stream(held), IntStream.range(split, all.rows()))
                        .toArray())
                .renumbered());
  }
}
