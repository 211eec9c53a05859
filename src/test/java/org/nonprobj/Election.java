package org.nonprobj;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Two samples in 650 seats and 50 states, which give more estimates than a fit keeps together. */
public final class Election {
  public static final Table PANEL = draw(3900, 0.3);
  public static final Table SURVEY = draw(1950, 0);

  /** Three seats, or one state, beside all the rest. Each keeps its label. */
  public static final String FEW_SEATS = "~ ifelse(seat %in% c(3, 7, 640), seat, 0)";

  public static final String ONE_STATE = "~ ifelse(state == 12, state, 0)";

  private Election() {}

  private static Table draw(int rows, double shift) {
    Random random = new Random(rows);
    // Few values make loess quick, and tie the donors.
    double[] x =
        random.doubles(rows).map(u -> Math.rint(30 * u + shift * 90 * u * (1 - u)) / 10).toArray();
    return Table.builder()
        .numeric("x", x)
        .numeric("seat", IntStream.range(0, rows).mapToDouble(i -> 1 + i % 650).toArray())
        .numeric("state", IntStream.range(0, rows).mapToDouble(i -> 1 + i % 50).toArray())
        .numeric("y", Arrays.stream(x).map(v -> v + random.nextGaussian()).toArray())
        .text(
            "party",
            Arrays.stream(x)
                .mapToObj(v -> "" + "ABCDEFGHIJ".charAt(random.nextInt(10 + (int) v) % 10))
                .toArray(String[]::new))
        .numeric("weight", random.doubles(rows, 200, 400).toArray())
        .build();
  }
}
