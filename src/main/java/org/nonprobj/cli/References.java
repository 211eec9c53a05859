package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nonprobj.Nonprob;
import org.nonprobj.SurveyDesign;
import org.nonprobj.Table;
import org.nonprobj.internal.options.Notice;

/** What the flags' files say of the population. */
final class References {
  private static final String LIKE_COUNTS = "(?i)n|counts?|freq(uency)?|pop(ulation)?|weights?";

  private final List<SurveyDesign> designs = new ArrayList<>();
  private final List<UnaryOperator<Nonprob>> known = new ArrayList<>();
  private final List<Notice> warnings = new ArrayList<>();

  /** Reads every reference, keeping these columns beside those of the designs. */
  References(Invocation call, Inputs inputs, Set<String> columns, Optional<Table> margins) {
    List<Invocation> parts = DesignFlags.parts(call);
    int surveys = 0;
    for (Invocation part : parts) {
      Set<String> wanted = new LinkedHashSet<>(columns);
      wanted.addAll(DesignFlags.columns(part));
      if (part.has("census")) {
        wanted.addAll(call.columns("counts"));
        SurveyDesign census = census(inputs.table("census", wanted), call.column("counts"));
        designs.add(part.text("design-subset").map(census::subset).orElse(census));
      } else {
        Table table = inputs.table("survey", surveys++, wanted);
        if (parts.size() > 1) {
          // Here the error names the file, which at the fit would be only "the survey".
          DesignFlags.columns(part).stream().filter(c -> !c.equals(".")).forEach(table::title);
        }
        designs.add(DesignFlags.design(part, table));
      }
    }
    margins.ifPresent(table -> known.add(r -> r.popMargins(table)));
    if (call.has("pop-totals")) {
      Map<String, Double> totals = inputs.namedNumbers("pop-totals");
      known.add(r -> r.popTotals(totals));
    }
    if (call.has("pop-means")) {
      Map<String, Double> means = inputs.namedNumbers("pop-means");
      known.add(r -> r.popMeans(means));
    }
  }

  Nonprob addTo(Nonprob request) {
    Nonprob with = request.svydesign(designs.toArray(SurveyDesign[]::new));
    for (UnaryOperator<Nonprob> each : known) {
      with = each.apply(with);
    }
    return with;
  }

  @Nullable Table firstTable() {
    return designs.isEmpty() ? null : designs.get(0).table();
  }

  List<Notice> warnings() {
    return warnings;
  }

  private SurveyDesign census(Table table, Optional<String> counts) {
    if (counts.isPresent()) {
      return SurveyDesign.census(table, counts.get());
    }
    table.columnNames().stream()
        .filter(name -> name.matches(LIKE_COUNTS))
        .findFirst()
        .ifPresent(
            name ->
                warnings.add(
                    Notice.of(
                        "uncounted_cells",
                        "Each row of --census is taken as one unit. If its column '%s' counts the"
                            + " units of a cell, name it with --counts.",
                        name)));
    return SurveyDesign.census(table);
  }
}
