package org.nonprobj.study;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Writes the files of the scale benchmark into a folder: six numbers and five factors a row. */
public final class ScaleData {
  private static final int[] LEVELS = {3, 5, 8, 12, 500};

  private ScaleData() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    write(folder.resolve("survey.csv"), 10_000, false);
    write(folder.resolve("sample-1000000.csv"), 1_000_000, true);
    write(folder.resolve("sample-10000000.csv"), 10_000_000, true);
  }

  private static void write(Path file, int rows, boolean sample) throws IOException {
    SplittableRandom random = new SplittableRandom(rows);
    double[] x = new double[6];
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("x1,x2,x3,x4,x5,x6,f3,f5,f8,f12,f500," + (sample ? "y\n" : "weight\n"));
      for (int row = 0; row < rows; row++) {
        for (int j = 0; j < x.length; j++) {
          x[j] = Math.round(1e5 * random.nextGaussian(sample && j < 4 ? 0.25 : 0, 1)) / 1e5;
          out.write(x[j] + ",");
        }
        for (int levels : LEVELS) {
          out.write("c" + random.nextInt(levels) + ",");
        }
        boolean y = random.nextDouble() < 1 / (1 + Math.exp(-x[0] + 0.5 * x[1] - 0.5 * x[2]));
        out.write(sample ? (y ? "1\n" : "0\n") : "50000\n");
      }
    }
  }
}
