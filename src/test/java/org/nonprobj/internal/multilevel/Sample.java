package org.nonprobj.internal.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.nonprobj.Family;
import org.nonprobj.SdPrior;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.outcome.ExponentialFamily;
import org.nonprobj.internal.problem.Domains;

/** Seeded data with random intercepts g0, g1 and so on, which serves as its own reference. */
record Sample(Family family, double[] x, List<Domains> terms, double[] y, double[] w) {
  static Sample draw(long seed, Family family, int rows, double sd, int... levels) {
    Random random = new Random(seed);
    double[] x = random.doubles(rows, -1, 1).toArray();
    double[] y = x.clone();
    List<Domains> terms = new ArrayList<>();
    for (int count : levels) {
      int[] codes = random.ints(rows, 0, count).toArray();
      double[] effects =
          IntStream.range(0, count).mapToDouble(l -> random.nextGaussian()).toArray();
      y = Vectors.plus(y, sd, Vectors.gather(effects, codes));
      terms.add(term("g" + terms.size(), count, codes));
    }
    for (int i = 0; i < rows; i++) {
      double mean = ExponentialFamily.of(family).mean(y[i]);
      y[i] =
          switch (family) {
            case GAUSSIAN -> mean + random.nextGaussian();
            case BINOMIAL -> random.nextDouble() < mean ? 1 : 0;
            case POISSON -> Math.max(0, Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()));
          };
    }
    return new Sample(family, x, terms, y, Vectors.filled(rows, 1));
  }

  static Domains term(String name, int levels, int[] codes) {
    return new Domains(
        name, IntStream.range(0, levels).mapToObj(String::valueOf).toList(), codes, codes);
  }

  Sample rows(int[] rows) {
    return new Sample(
        family,
        Vectors.gather(x, rows),
        terms.stream()
            .map(t -> term(t.name(), t.labels().size(), Vectors.gather(t.sampleCodes(), rows)))
            .toList(),
        Vectors.gather(y, rows),
        Vectors.gather(w, rows));
  }

  MultilevelFit fit(SdPrior prior) {
    return fit(prior, 50, Run.serial(1));
  }

  MultilevelFit fit(SdPrior prior, int maxit, Run run) {
    ModelMatrix z = new MatrixBuilder(x.length).intercept().numeric("x", x).build();
    return Multilevel.fit("y", z, z, terms, y, w, ExponentialFamily.of(family), prior, maxit, run);
  }
}
