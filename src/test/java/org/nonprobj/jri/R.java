package org.nonprobj.jri;

import org.rosuda.JRI.REXP;
import org.rosuda.JRI.Rengine;

/** The JVM's one embedded R. An R error fails the test with R's message. */
final class R {
  private static final Rengine ENGINE =
      new Rengine(new String[] {"--vanilla", "--slave"}, false, null);

  private R() {}

  static synchronized REXP eval(String code) {
    ENGINE.assign(".code", code);
    ENGINE.eval(
        ".failure <- tryCatch({ .value <- eval(parse(text = .code), globalenv()); '' }, error ="
            + " conditionMessage)");
    String failure = ENGINE.eval(".failure").asString();
    if (!failure.isEmpty()) {
      throw new AssertionError("R failed on " + code + ": " + failure);
    }
    return ENGINE.eval(".value");
  }

  static void run(String code) {
    eval(code + "\nNULL");
  }

  static double[] numbers(String code) {
    return eval("as.numeric({" + code + "})").asDoubleArray();
  }

  static double number(String code) {
    return numbers(code)[0];
  }

  static String[] strings(String code) {
    return eval("as.character({" + code + "})").asStringArray();
  }

  static synchronized void set(String name, double[] values) {
    ENGINE.assign(name, values);
  }

  static synchronized void set(String name, int[] values) {
    ENGINE.assign(name, values);
  }

  static synchronized void set(String name, String[] values) {
    ENGINE.assign(name, values);
  }
}
