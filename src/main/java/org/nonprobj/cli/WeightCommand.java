package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.nonprobj.internal.input.Request;

/** {@code nonprobj weight}: a fit with a pollster's defaults. */
record WeightCommand(Backend backend) {
  private static final String DESCRIPTION =
      """
      Rake a sample to margins or surveys, and tabulate its questions.
      With --margins, --selection defaults to all of their variables. With --base-weights and \
      no reference, it tabulates a file that is already weighted.

        nonprobj weight --data poll.sav --margins census.xlsx --bounds 0.2,5 \\
            --output weighted.csv --target '~ vote + approval' --by region --tables tables.xlsx
      """;
  private static final Map<String, String> DEFAULTS = defaults();
  private static final Set<String> OF_ESTIMATE =
      Set.of(
          "outcome",
          "method-outcome",
          "family-outcome",
          "start-outcome",
          "imputed-out",
          "vars-combine",
          "bias-correction",
          "nn-exact-se");
  private static final Set<String> UNLISTED =
      Set.of(
          "strata",
          "method-selection",
          "start-selection",
          "weights-out",
          "id-column",
          "vars-selection",
          "keep-boot");
  private static final Set<String> OF_RAKING = Set.of("est-method", "bounds", "selection-maxit");

  Command command() {
    return new Command(Command.WEIGHT, DESCRIPTION, WeightCommand::sections, this::run);
  }

  private static List<Flag.Section> sections() {
    Flag.Section outcome = ControlFlags.outcomeFlags();
    Set<String> unlisted = new HashSet<>(UNLISTED);
    Stream.of(ControlFlags.selectionFlags(), ControlFlags.sharedFlags())
        .forEach(section -> section.flags().forEach(flag -> unlisted.add(flag.name())));
    unlisted.removeAll(OF_RAKING);
    List<Flag.Section> sections = new ArrayList<>();
    for (Flag.Section section : FitFlags.all()) {
      if (!section.equals(outcome)) {
        List<Flag> flags = new ArrayList<>(section.flags());
        flags.removeIf(flag -> OF_ESTIMATE.contains(flag.name()));
        flags.replaceAll(f -> unlisted.contains(f.name()) ? f.withHelp("") : withOwnDefault(f));
        sections.add(new Flag.Section(section.heading(), flags));
      }
    }
    return sections;
  }

  private Output run(Invocation call, Outputs outputs, Terminal terminal) {
    if (!rakes(call) && !call.has("base-weights")) {
      throw badInput(
          "Say what to weight on: give --margins, or --selection with a --survey. If the file is"
              + " already weighted, name its weights with --base-weights.");
    }
    return new Fit(call, outputs, terminal).run(backend, every -> completed(call, every));
  }

  private static boolean rakes(Invocation call) {
    return call.has("selection") || call.has("margins");
  }

  private static Invocation completed(Invocation call, Optional<String> every) {
    Map<String, String> defaults = new TreeMap<>(DEFAULTS);
    defaults.keySet().removeAll(rakes(call) ? Set.of() : Set.of("est-method", "total-error"));
    return call.withDefaults(every.map(formula -> Map.of("selection", formula)).orElse(Map.of()))
        .withDefaults(call.has("benchmarks") ? Map.of("total-error", "TRUE") : Map.of())
        .withDefaults(defaults);
  }

  /** Returns the library's defaults for polls as flags. */
  private static Map<String, String> defaults() {
    Map<String, String> flags = new TreeMap<>();
    Request.POLL
        .changedOptions()
        .forEach((name, value) -> flags.put(Flag.nameOf(name.replaceFirst(".*\\.", "")), value));
    return flags;
  }

  private static Flag withOwnDefault(Flag flag) {
    String own = DEFAULTS.get(flag.name());
    return own == null
        ? flag
        : flag.withHelp(flag.help().replaceFirst(" Default: .*", "") + " Default: " + own + ".");
  }
}
