package org.nonprobj.cli;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.Warning;

/**
 * Rewrites the options that the library's messages name, such as `pop_size`, as flags.
 *
 * @param flags those of the command
 * @param given those that the user gave, which decide between two flags for one option
 */
record FlagWords(Set<String> flags, Set<String> given) {
  private static final Pattern OPTION =
      Pattern.compile("`([\\w-]+)(?: = (?:\"?([\\w.-]+)\"?|c\\(([\\w., -]+)\\)))?`");
  private static final Set<String> DESIGN_WARNINGS = Set.of("unused_strata", "fpc_varies");
  private static final Map<String, String> OTHERWISE =
      Map.of(
          "pop-margins", "--margins",
          "control-selection", "the propensity model's flags",
          "control-outcome", "the outcome model's flags",
          "control-inference", "the inference flags");

  String rewrite(RuntimeException error) {
    return rewrite(
        String.valueOf(error.getMessage()),
        error instanceof BadInputException bad && bad.option().equals(Optional.of("svydesign")));
  }

  Warning rewrite(Warning warning) {
    return new Warning(
        warning.code(), rewrite(warning.message(), DESIGN_WARNINGS.contains(warning.code())));
  }

  private String rewrite(String message, boolean ofDesign) {
    return OPTION
        .matcher(message)
        .replaceAll(
            match -> {
              String flag = flag(Flag.nameOf(match.group(1)), ofDesign);
              String value = match.group(2) == null ? match.group(3) : match.group(2);
              return Matcher.quoteReplacement(
                  flag == null
                      ? match.group()
                      : flag + (value == null ? "" : " " + value.replace(" ", "")));
            });
  }

  private @Nullable String flag(String name, boolean ofDesign) {
    if (flags.contains("design-" + name) && (ofDesign || !flags.contains(name))) {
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
