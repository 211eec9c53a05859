package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Nonprob;
import org.nonprobj.ReplicateWeights;
import org.nonprobj.SurveyDesign;
import org.nonprobj.internal.options.Option;

/**
 * Makes docs/options.md from the flags and the controls, and finds each Java name by reflection.
 */
class OptionsPageTest {
  private static final Map<String, String> IN_R =
      Map.of(
          "survey", "svydesign",
          "census", "svycensus",
          "margins", "pop_margins",
          "design-strata", "strata",
          "design-subset", "subset",
          "poisson", "pps",
          "lonely-psu", "survey.lonely.psu",
          "repweights-type", "type",
          "combined-weights", "combined.weights",
          "seed", "set.seed");
  private static final Map<String, String> IN_JAVA =
      Map.of(
          "census", "census",
          "counts", "census",
          "poisson", "poisson",
          "lonely-psu", "lonelyPsu",
          "repweights", "replicates",
          "repweights-type", "of",
          "seed", "seed");
  private static final Map<String, String> SWITCHED_ON =
      Map.of("se", "TRUE", "combined-weights", "TRUE");
  private static final Map<String, String> SELECTION = ControlSel.defaults().asMap();
  private static final Map<String, String> OUTCOME = ControlOut.defaults().asMap();

  private final StringBuilder page = new StringBuilder();
  private final Map<String, Flag> flags = new LinkedHashMap<>();
  private final List<String> solvers = new ArrayList<>();

  @Test
  void thePageIsCurrentAndShort() throws IOException {
    FitFlags.all().forEach(section -> section.flags().forEach(f -> flags.put(f.name(), f)));
    page.append("# Options\n\nGenerated from the code by `OptionsPageTest`.")
        .append(" Where values are listed, the first is the default;")
        .append(" `nonprobj weight` has [its own](command-line.md).\n");
    plain();
    heading("`control_sel()`, `ControlSel`");
    controls(ControlSel.class, SELECTION, ControlSel::describe, false);
    heading("`control_out()`, `ControlOut`");
    controls(ControlOut.class, OUTCOME, ControlOut::describe, false);
    heading("Both of those");
    controls(ControlSel.class, SELECTION, ControlSel::describe, true);
    page.append("\nTwo defaults are those of `control_sel()` and `control_out()`.")
        .append(" `--selection-maxit`, `--outcome-maxit` and their like set one alone.\n");
    heading("`control_inf()`, `ControlInf`");
    controls(ControlInf.class, ControlInf.defaults().asMap(), ControlInf::describe, false);
    page.append("\nThese are accepted for nonprobsvy's scripts and change nothing: ")
        .append(solvers.stream().collect(Collectors.joining("`, `", "`", "`.\n")));

    Files.writeString(Files.createDirectories(Path.of("target")).resolve("options.md"), page);
    assertThat(Path.of("docs/options.md"))
        .as("the page is stale: copy target/options.md to docs")
        .hasContent(page.toString());
    assertThat(page.toString().split("[\\s|]+", -1)).hasSizeLessThan(1300);
  }

  private void plain() {
    List<Flag> design = DesignFlags.flags("").flags();
    heading("`nonprob()`, `Nonprob`");
    for (Flag flag : flags.values()) {
      String name = flag.name();
      if (name.matches("census|counts")) {
        plain(flag, java(name, SurveyDesign.class).orElseThrow());
      } else if (!design.contains(flag)) {
        java(name, Nonprob.class).filter(m -> !m.equals("progress")).ifPresent(m -> plain(flag, m));
      }
    }
    heading("The survey package's designs, `SurveyDesign`, `ReplicateWeights`");
    for (Flag flag : design) {
      plain(
          flag,
          java(flag.name(), ReplicateWeights.class)
              .or(() -> java(flag.name(), SurveyDesign.class).filter(m -> !m.equals("of")))
              .orElseThrow());
    }
  }

  private void plain(Flag flag, String java) {
    String name = flag.name();
    boolean choice = flag.value().equals("NAME");
    String[] help = flag.help().replaceFirst("\\.$", "").split(": ", 2);
    String values = flag.isSwitch() ? SWITCHED_ON.getOrDefault(name, "FALSE") : "";
    if (choice) {
      values = (name.equals("repweights-type") ? "none, " : "") + help[1];
    }
    row(inR(name), java, name, values, help[0]);
  }

  private void controls(
      Class<?> type, Map<String, String> defaults, UnaryOperator<String> describe, boolean shared) {
    defaults.forEach(
        (name, fallback) -> {
          String description = describe.apply(name);
          if (shared != (SELECTION.containsKey(name) && OUTCOME.containsKey(name))) {
            return;
          }
          if (Option.changesNothing(description)) {
            solvers.add(name);
            return;
          }
          String[] parts = description.replaceFirst("\\)$", "").split(" \\((?=[^(]*$)", 2);
          String values = parts[1].startsWith("one of ") ? parts[1].substring(7) : brief(fallback);
          if (shared && !fallback.equals(OUTCOME.get(name))) {
            values += " and " + brief(OUTCOME.getOrDefault(name, ""));
          }
          String flag = flags.get(Flag.nameOf(name)).name();
          row(
              name,
              java(flag, type).orElseThrow(),
              flag,
              name.equals("cores") ? "all" : values,
              parts[0]);
        });
  }

  private static String brief(String fallback) {
    return fallback.equals("-1")
        ? ""
        : fallback.replace(".0E", "e").replaceAll("\\.0\\b", "").replace("Infinity", "Inf");
  }

  private static String inR(String flag) {
    return flag.equals("replicates")
        ? "as.svrepdesign"
        : IN_R.getOrDefault(flag, flag.replace('-', '_'));
  }

  private static Optional<String> java(String flag, Class<?> type) {
    String name = IN_JAVA.getOrDefault(flag, IN_R.getOrDefault(flag, flag)).replaceAll("[-_.]", "");
    boolean fluent = type == Nonprob.class || type == SurveyDesign.class || name.equals("of");
    return Arrays.stream(type.getMethods())
        .map(Method::getName)
        .filter(method -> method.equalsIgnoreCase(fluent ? name : "with" + name))
        .findFirst();
  }

  private void heading(String title) {
    page.append("\n## ").append(title).append("\n\n|R|Java|flag|default|meaning|\n|-|-|-|-|-|\n");
  }

  private void row(String r, String java, String flag, String values, String meaning) {
    String terse = meaning.replaceFirst("^(?i:the|whether|an?) ", "");
    terse = Character.toUpperCase(terse.charAt(0)) + terse.substring(1);
    page.append("|`%s`|`%s`|`--%s`|%s|%s|\n".formatted(r, java, flag, values, terse));
  }
}
