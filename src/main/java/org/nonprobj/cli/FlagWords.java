package org.nonprobj.cli;

import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rewrites the options that the library's messages name, such as `pop_size`, as flags. */
record FlagWords(Set<String> flags) {
  private static final Pattern OPTION = Pattern.compile("`([\\w-]+)(?: = \"?([\\w.-]+)\"?)?`");
  private static final Map<String, String> OTHERWISE =
      Map.of(
          "svydesign", "--survey",
          "control-selection", "the propensity model's flags",
          "control-outcome", "the outcome model's flags",
          "control-inference", "the inference flags");

  String rewrite(String message) {
    return OPTION
        .matcher(message)
        .replaceAll(
            match -> {
              String flag = flag(Flag.nameOf(match.group(1)), message);
              String value = match.group(2) == null ? "" : " " + match.group(2);
              return Matcher.quoteReplacement(flag == null ? match.group() : flag + value);
            });
  }

  private @Nullable String flag(String name, String message) {
    // The design has its own strata and subset, which R and Java tell apart by where they stand.
    String design = "design-" + name;
    if (flags.contains(design)) {
      boolean aboutDesign =
          message.matches("(?s).*(stage|PSU|stratum|cluster|survey).*")
              && !message.contains("the sample");
      return "--"
          + (!flags.contains(name) || (aboutDesign && !message.contains("domain")) ? design : name);
    }
    return flags.contains(name) ? "--" + name : OTHERWISE.get(name);
  }
}
