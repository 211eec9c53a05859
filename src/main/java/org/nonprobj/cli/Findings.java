package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.nonprobj.Estimate;
import org.nonprobj.internal.options.Notice;

/**
 * All that a command has to say, before it takes a format.
 *
 * @param overview lines for people: a label and its text
 * @param values named values for JSON: text, numbers, booleans, arrays of numbers, and maps of them
 * @param estimates the main table
 * @param domains the estimates by domain, with the main table's columns among its own
 * @param asked the tables that CSV holds below the estimates
 * @param exhibits the text that the terminal shows below the estimates
 */
record Findings(
    Invocation call,
    long seed,
    Map<String, String> overview,
    Map<String, Object> values,
    Grid estimates,
    Optional<Grid> domains,
    List<Grid> others,
    List<Notice> warnings,
    List<Grid> asked,
    String exhibits) {
  static final String ESTIMATE_COLUMNS =
      "mean SE lower_bound upper_bound naive_mean SE_prob SE_nonprob";

  Findings(
      Invocation call,
      long seed,
      Map<String, String> overview,
      Map<String, Object> values,
      Grid estimates,
      Optional<Grid> domains,
      List<Grid> others,
      List<Notice> warnings) {
    this(call, seed, overview, values, estimates, domains, others, warnings, List.of(), "");
  }

  static List<Object> cells(Estimate e, Object... labels) {
    List<Object> cells = new ArrayList<>(List.of(e.target()));
    cells.addAll(List.of(labels));
    cells.addAll(
        List.of(
            e.mean(),
            e.se(),
            e.lowerBound(),
            e.upperBound(),
            e.naiveMean(),
            e.seProb(),
            e.seNonprob()));
    return cells;
  }

  static Grid estimates(List<Estimate> estimates, double alpha) {
    return Grid.of(
        "estimates",
        "Estimates, with " + Grid.brief(100 * (1 - alpha)) + "% intervals",
        "target " + ESTIMATE_COLUMNS,
        estimates.stream().map(Findings::cells));
  }

  /** Returns every table that has rows. */
  List<Grid> grids() {
    return Stream.of(Stream.of(estimates), domains.stream(), others.stream())
        .flatMap(grids -> grids)
        .filter(grid -> !grid.rows().isEmpty())
        .toList();
  }

  Findings withExhibits(String text) {
    return new Findings(
        call, seed, overview, values, estimates, domains, others, warnings, asked, text);
  }

  Findings reworded(UnaryOperator<Notice> rewrite) {
    List<Notice> rewritten = warnings.stream().map(rewrite).toList();
    return new Findings(
        call, seed, overview, values, estimates, domains, others, rewritten, asked, exhibits);
  }
}
