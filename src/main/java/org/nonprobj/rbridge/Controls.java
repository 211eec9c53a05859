package org.nonprobj.rbridge;

import java.util.Map;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;

/** Reads the three controls from R's pairs of a name and its value as text. */
final class Controls {
  private Controls() {}

  static ControlSel selection(String[] pairs) {
    return read(ControlSel.defaults(), pairs, ControlSel::with);
  }

  static ControlOut outcome(String[] pairs) {
    return read(ControlOut.defaults(), pairs, ControlOut::with);
  }

  static ControlInf inference(String[] pairs) {
    return read(ControlInf.defaults(), pairs, ControlInf::with);
  }

  /** The task that checks the options given to one of R's functions, and returns them all. */
  static void complete(Job job) {
    String function = job.inputs.text("fun");
    String[] pairs = job.inputs.strings("pairs");
    Map<String, String> options =
        switch (function) {
          case "control_sel" -> selection(pairs).asMap();
          case "control_out" -> outcome(pairs).asMap();
          case "control_inf" -> inference(pairs).asMap();
          default -> throw new IllegalArgumentException(function);
        };
    options.forEach(job.results::put);
  }

  private interface Setter<T> {
    T with(T control, String name, String text);
  }

  private static <T> T read(T defaults, String[] pairs, Setter<T> setter) {
    T control = defaults;
    for (int i = 0; i < pairs.length; i += 2) {
      control = setter.with(control, pairs[i], pairs[i + 1]);
    }
    return control;
  }
}
