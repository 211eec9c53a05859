package org.nonprobj.cli;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Message;

/**
 * Spells the options that the library's messages name as flags.
 *
 * @param flags those of the command
 * @param given those that the user gave, which decide between two flags for one option
 */
record FlagSpelling(Set<String> flags, Set<String> given) {
  private static final Map<String, String> OTHERWISE =
      Map.of(
          "pop-margins", "--margins",
          "control-selection", "the propensity model's flags",
          "control-outcome", "the outcome model's flags",
          "control-inference", "the inference flags");

  String of(Message message) {
    return message.spelled(
        option -> Optional.ofNullable(flag(option)).map(flag -> flag + value(option.value())));
  }

  /** Drops R's quotes around text, and its c() around numbers. */
  private static String value(String inR) {
    return inR.isEmpty() ? "" : " " + inR.replaceAll("^c\\(|[\" )]", "");
  }

  private @Nullable String flag(Message.Mention option) {
    String name = Flag.nameOf(option.name());
    if (flags.contains("design-" + name)
        && (option.inside().equals("svydesign") || !flags.contains(name))) {
      return "--design-" + name;
    }
    if (name.equals("strata") && !given.contains(name)) {
      return "--by";
    }
    if (name.equals("svydesign")) {
      return given.contains("census") && !given.contains("survey") ? "--census" : "--survey";
    }
    return flags.contains(name) ? "--" + name : OTHERWISE.get(name);
  }
}
