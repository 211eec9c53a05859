package org.nonprobj.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.internal.options.Option;

/** A flag for each option of the three controls, made from their own names and descriptions. */
final class ControlFlags {
  private static final Map<String, String> SELECTION = ControlSel.defaults().asMap();
  private static final Map<String, String> OUTCOME = ControlOut.defaults().asMap();
  private static final Map<String, String> INFERENCE = ControlInf.defaults().asMap();

  private ControlFlags() {}

  static Flag.Section selectionFlags() {
    return new Flag.Section(
        "Propensity model:", flags(SELECTION, "selection", ControlSel::describe));
  }

  static Flag.Section outcomeFlags() {
    return new Flag.Section("Outcome model:", flags(OUTCOME, "outcome", ControlOut::describe));
  }

  static Flag.Section sharedFlags() {
    return new Flag.Section(
        "Both models at once:",
        SELECTION.entrySet().stream()
            .filter(option -> isShared(option.getKey()))
            .map(
                option -> {
                  String name = Flag.nameOf(option.getKey());
                  return flag(
                      name,
                      option.getValue(),
                      "Sets --selection-%s and --outcome-%1$s.".formatted(name));
                })
            .toList());
  }

  static Flag.Section inferenceFlags() {
    return new Flag.Section("Inference:", flags(INFERENCE, "", ControlInf::describe));
  }

  /** Returns plain flags for some options of an outcome model and of inference. */
  static List<Flag> only(ControlOut defaults, List<String> options) {
    return options.stream()
        .map(
            option ->
                OUTCOME.containsKey(option)
                    ? described(
                        Flag.nameOf(option),
                        defaults.asMap().getOrDefault(option, ""),
                        ControlOut.describe(option))
                    : described(
                        Flag.nameOf(option),
                        INFERENCE.getOrDefault(option, ""),
                        ControlInf.describe(option)))
        .toList();
  }

  static ControlSel selection(Invocation call) {
    return apply(
        call,
        SELECTION,
        "selection",
        ControlSel.defaults(),
        (c, o) -> c.with(o.getKey(), o.getValue()));
  }

  static ControlOut outcome(Invocation call, ControlOut defaults) {
    return apply(call, OUTCOME, "outcome", defaults, (c, o) -> c.with(o.getKey(), o.getValue()));
  }

  static ControlInf inference(Invocation call) {
    ControlInf control =
        apply(
            call,
            INFERENCE,
            "",
            ControlInf.defaults().withTotalError(call.has("benchmarks")),
            (c, o) -> c.with(o.getKey(), o.getValue()));
    return call.oneSided("benchmarks").map(control::withBenchmarks).orElse(control);
  }

  private static <C> C apply(
      Invocation call,
      Map<String, String> options,
      String prefix,
      C defaults,
      BiFunction<C, Map.Entry<String, String>, C> with) {
    C control = defaults;
    for (String option : options.keySet()) {
      Optional<String> value =
          call.text(name(option, prefix)).or(() -> call.text(Flag.nameOf(option)));
      if (value.isPresent()) {
        control = with.apply(control, Map.entry(option, value.get()));
      }
    }
    return control;
  }

  private static boolean isShared(String option) {
    return SELECTION.containsKey(option) && OUTCOME.containsKey(option);
  }

  private static String name(String option, String prefix) {
    return Flag.nameOf(isShared(option) ? prefix + "_" + option : option);
  }

  private static List<Flag> flags(
      Map<String, String> options, String prefix, UnaryOperator<String> describe) {
    return options.entrySet().stream()
        .map(o -> described(name(o.getKey(), prefix), o.getValue(), describe.apply(o.getKey())))
        .toList();
  }

  private static Flag described(String name, String fallback, String description) {
    if (Option.changesNothing(description)) {
      return flag(name, fallback, "");
    }
    String help = description.replaceFirst(" \\((TRUE or FALSE|text)\\)$", "");
    return flag(
        name,
        fallback,
        Character.toUpperCase(help.charAt(0))
            + help.substring(1)
            + (fallback.isEmpty() ? "." : ". Default: " + fallback + "."));
  }

  private static Flag flag(String name, String fallback, String help) {
    Flag flag =
        fallback.matches("TRUE|FALSE") ? Flag.onOff(name, help) : Flag.of(name, "VALUE", help);
    return name.equals("num-boot") ? flag.alias("B") : flag;
  }
}
