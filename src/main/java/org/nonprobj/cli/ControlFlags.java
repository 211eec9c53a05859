package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** A control's {@code with}. */
  private interface OptionSetter<C> {
    C with(C control, String option, String value);
  }

  private ControlFlags() {}

  static Flag.Section selectionFlags() {
    return section("Propensity model:", SELECTION, "selection", ControlSel::describe);
  }

  static Flag.Section outcomeFlags() {
    return section("Outcome model:", OUTCOME, "outcome", ControlOut::describe);
  }

  static Flag.Section sharedFlags() {
    List<Flag> flags = new ArrayList<>();
    for (String option : SELECTION.keySet().stream().filter(ControlFlags::isShared).toList()) {
      String name = Flag.nameOf(option);
      String help = "Sets --selection-%s and --outcome-%1$s.".formatted(name);
      flags.add(flag(name, SELECTION.getOrDefault(option, ""), help));
    }
    return new Flag.Section("Both models at once:", flags);
  }

  static Flag.Section inferenceFlags() {
    return section("Inference:", INFERENCE, "", ControlInf::describe);
  }

  /** Returns plain flags for some options of an outcome model and of inference. */
  static List<Flag> only(ControlOut defaults, String... options) {
    List<Flag> flags = new ArrayList<>();
    for (String option : options) {
      boolean outcome = OUTCOME.containsKey(option);
      String fallback = (outcome ? defaults.asMap() : INFERENCE).getOrDefault(option, "");
      String description = outcome ? ControlOut.describe(option) : ControlInf.describe(option);
      flags.add(described(Flag.nameOf(option), fallback, description));
    }
    return flags;
  }

  static ControlSel selection(Invocation call) {
    return apply(call, SELECTION, "selection", ControlSel.defaults(), ControlSel::with);
  }

  static ControlOut outcome(Invocation call, ControlOut defaults) {
    return apply(call, OUTCOME, "outcome", defaults, ControlOut::with);
  }

  static ControlInf inference(Invocation call) {
    ControlInf defaults = ControlInf.defaults().withTotalError(call.has("benchmarks"));
    ControlInf control = apply(call, INFERENCE, "", defaults, ControlInf::with);
    return call.oneSided("benchmarks").map(control::withBenchmarks).orElse(control);
  }

  private static <C> C apply(
      Invocation call,
      Map<String, String> options,
      String prefix,
      C defaults,
      OptionSetter<C> setter) {
    C control = defaults;
    for (String option : options.keySet()) {
      Optional<String> value =
          call.text(name(option, prefix)).or(() -> call.text(Flag.nameOf(option)));
      if (value.isPresent()) {
        control = setter.with(control, option, value.get());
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

  private static Flag.Section section(
      String heading, Map<String, String> options, String prefix, UnaryOperator<String> describe) {
    List<Flag> flags = new ArrayList<>();
    options.forEach(
        (option, value) ->
            flags.add(described(name(option, prefix), value, describe.apply(option))));
    return new Flag.Section(heading, flags);
  }

  private static Flag described(String name, String fallback, String description) {
    if (Option.changesNothing(description)) {
      return flag(name, fallback, "");
    }
    String help = description.replaceFirst(" \\((TRUE or FALSE|text)\\)$", "");
    String end = fallback.isEmpty() ? "." : ". Default: " + fallback + ".";
    return flag(name, fallback, Character.toUpperCase(help.charAt(0)) + help.substring(1) + end);
  }

  private static Flag flag(String name, String fallback, String help) {
    Flag flag =
        fallback.matches("TRUE|FALSE") ? Flag.onOff(name, help) : Flag.of(name, "VALUE", help);
    return name.equals("num-boot") ? flag.alias("B") : flag;
  }
}
