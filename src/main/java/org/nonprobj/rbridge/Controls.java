package org.nonprobj.rbridge;

import java.util.List;
import java.util.Map;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.internal.input.Request;
import org.nonprobj.internal.options.OptionValues;
import org.nonprobj.internal.plan.Settings;

/** Reads the three controls from R's pairs of a name and its value as text. */
final class Controls {
  private Controls() {}

  static ControlSel selection(List<String> pairs) {
    return read(ControlSel.defaults(), pairs, ControlSel::with);
  }

  static ControlOut outcome(List<String> pairs) {
    return read(ControlOut.defaults(), pairs, ControlOut::with);
  }

  static ControlInf inference(List<String> pairs) {
    return read(ControlInf.defaults(), pairs, ControlInf::with);
  }

  /** The task that checks the options given to one of R's functions, and returns them all. */
  static void complete(Job job) {
    String function = job.inputs.text("fun");
    List<String> pairs = job.inputs.strings("pairs");
    Map<String, String> options =
        switch (function) {
          case "control_sel" -> selection(pairs).asMap();
          case "control_out" -> outcome(pairs).asMap();
          case "control_inf" -> inference(pairs).asMap();
          default -> throw new IllegalArgumentException(function);
        };
    options.forEach(job.results::put);
  }

  /** Returns a request with the options that R gives as text, and with its three controls. */
  static Request applied(Request request, Values in) {
    return new Request(read(request.values(), in.strings("options"), OptionValues::parse))
        .with(Settings.SELECTION, selection(in.strings("control_selection")))
        .with(Settings.OUTCOME, outcome(in.strings("control_outcome")))
        .with(Settings.INFERENCE, inference(in.strings("control_inference")));
  }

  private interface Setter<T> {
    T with(T control, String name, String text);
  }

  private static <T> T read(T defaults, List<String> pairs, Setter<T> setter) {
    T control = defaults;
    for (int i = 0; i < pairs.size(); i += 2) {
      control = setter.with(control, pairs.get(i), pairs.get(i + 1));
    }
    return control;
  }
}
