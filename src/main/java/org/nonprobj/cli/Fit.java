package org.nonprobj.cli;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.ControlOut;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.Nonprob;
import org.nonprobj.NonprobResult;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.Table;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Option;

/** The work of {@code estimate} and {@code weight}: from flags and files to findings. */
final class Fit {
  private static final List<String> OUTPUTS =
      List.of("report", "tables", "weights-out", "imputed-out");

  private final Outputs outputs;
  private final Terminal terminal;
  private final Inputs inputs;
  private Invocation call;

  Fit(Invocation call, Outputs outputs, Terminal terminal) {
    this.call = call;
    this.outputs = outputs;
    this.terminal = terminal;
    call.required("data", "the non-probability sample");
    outputs.reserve(call, FitFlags.FILES, OUTPUTS);
    inputs = new Inputs(call, terminal, FitFlags.FILES);
  }

  /**
   * Fits, and registers the files to write.
   *
   * @param completed returns the flags with the command's defaults, which may need the margins
   */
  Findings run(Backend backend, Function<Optional<MarginFile>, Invocation> completed) {
    Optional<MarginFile> margins =
        call.text("margins").map(file -> MarginFile.of(inputs.table("margins", Set.of("."))));
    boolean chosen = call.has("selection") || call.has("outcome") || call.has("benchmarks");
    call = completed.apply(margins);
    check();
    // Flags are tried before large files, so that a slip in one does not wait for ten million rows.
    withOptions(Table.builder().build());
    Estimands estimands = new Estimands(call);
    Set<String> shared = sharedColumns();
    Set<String> own = new LinkedHashSet<>(shared);
    own.addAll(mentioned("target", "subset"));
    own.addAll(call.columns("case-weights"));

    References references = new References(call, inputs, shared, margins);
    try (Backend.Sample sample =
        backend.open(new Backend.Job(call, own, inputs, outputs, terminal))) {
      Table data = sample.table();
      List<Notice> warnings = new ArrayList<>(inputs.finish());
      warnings.addAll(references.warnings());
      if (!chosen && references.firstTable() != null) {
        warnings.add(
            Notice.of(
                "unused_options",
                "Only the variables of --margins are weighted on. To use those of `svydesign` too,"
                    + " name them all in --selection."));
      }
      RowFiles rowFiles = new RowFiles(call, data, references.firstTable());
      NonprobResult result = sample.fit(references.addTo(withOptions(data)));
      List<Grid> asked = estimands.grids(result);
      if (call.has("output")) {
        sample.write(result);
      }
      sample.warnings().forEach(w -> warnings.add(Notice.of(w.code(), "%s", w.message())));
      outputs.offer("weights-out", (findings, bytes) -> rowFiles.writeWeights(result, bytes));
      outputs.offer("imputed-out", (findings, bytes) -> rowFiles.writeImputed(result, bytes));
      return tabulated(
          new EstimateFindings(call, data, result)
              .findings(references.describe(result), asked, warnings),
          result,
          data);
    }
  }

  private Findings tabulated(Findings findings, NonprobResult result, Table data) {
    boolean tabulates = call.command().equals(WeightCommand.NAME) || call.has("by");
    boolean heldOut = call.isOn("details", false) && !result.holdouts().isEmpty();
    if (!tabulates && !heldOut && !call.has("tables") && !call.has("report")) {
      return findings;
    }
    Crosstabs crosstabs =
        Crosstabs.of(result, name -> data.columnNames().contains(name) ? data.title(name) : name);
    outputs.offer("report", (last, bytes) -> Report.write(last, result, crosstabs, bytes));
    outputs.offer("tables", (last, bytes) -> Workbook.write(crosstabs, last, bytes));
    return findings.withExhibits(
        Stream.of(
                tabulates ? crosstabs.text() : "",
                heldOut
                    ? new WeightingTables(crosstabs.answers())
                        .holdouts()
                        .map(ExhibitText::of)
                        .orElse("")
                    : "")
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining("\n")));
  }

  private void check() {
    DesignFlags.check(call);
    call.refuseUnless(call.has("census"), "--census", List.of("counts"));
    call.refuseUnless(
        call.has("selection"),
        "--selection",
        List.of("method-selection", "start-selection", "weights-out", "output"));
    call.refuseUnless(
        call.has("outcome"),
        "--outcome",
        List.of("method-outcome", "start-outcome", "imputed-out"));
    call.refuseUnless(
        call.has("survey") || call.has("census"), "--survey or --census", List.of("imputed-out"));
    call.refuseUnless(
        call.has("weights-out") || call.has("imputed-out"),
        "--weights-out or --imputed-out",
        List.of("id-column"));
    call.refuseUnless(call.has("output"), "--output, which holds them", List.of("replicates"));
    call.refuseUnless(
        call.has("target") || call.has("outcome"),
        "something to estimate: add --target",
        List.of("by", "contrast", "totals", "covariance", "quantiles", "benchmarks", "tables"));
    call.refuseUnless(
        ControlFlags.inference(call).totalError(), "--total-error", List.of("benchmarks"));
    call.refuseUnless(call.isOn("se", true), "standard errors", List.of("covariance"));
    if (call.has("tables")) {
      call.refuseEnding(
          "tables",
          "csv|tsv|txt|html?|pdf|xls|ods",
          "a name such as tables.xlsx, since it holds a workbook");
      Workbook.requireWriter();
    }
  }

  private Nonprob withOptions(Table data) {
    Nonprob r =
        Nonprob.data(data)
            .outcome(call.all("outcome").toArray(String[]::new))
            .strata(breakdowns().toArray(String[]::new))
            .controlSelection(ControlFlags.selection(call))
            .controlOutcome(ControlFlags.outcome(call, ControlOut.defaults()))
            .controlInference(ControlFlags.inference(call))
            .verbose(call.isOn("verbose", false))
            .se(call.isOn("se", true))
            .progress(terminal);
    r = call.oneSided("selection").map(r::selection).orElse(r);
    r = call.oneSided("target").map(r::target).orElse(r);
    r = call.size("pop-size").map(r::popSize).orElse(r);
    r = call.choice("method-selection", Link.values()).map(r::methodSelection).orElse(r);
    r = call.choice("method-outcome", OutcomeMethod.values()).map(r::methodOutcome).orElse(r);
    r = call.choice("family-outcome", Family.values()).map(r::familyOutcome).orElse(r);
    r = call.choice("na-action", NaAction.values()).map(r::naAction).orElse(r);
    r = call.text("subset").map(r::subset).orElse(r);
    r = call.column("case-weights").map(r::caseWeights).orElse(r);
    r = call.numbers("start-selection").map(r::startSelection).orElse(r);
    r = call.numbers("start-outcome").map(r::startOutcome).orElse(r);
    Option<Integer> replicates = Option.whole("replicates", 0, 0, Integer.MAX_VALUE, "");
    r = call.text("replicates").map(replicates::parse).map(r::replicates).orElse(r);
    return call.whole("seed").map(r::seed).orElse(r);
  }

  // Without a formula's signs, --by lists columns, whose names may hold spaces and dashes.
  private List<String> breakdowns() {
    Stream<String> by =
        call.all("by").stream()
            .flatMap(
                text ->
                    text.matches("(?s).*[~(+:*`].*")
                        ? Stream.of(text)
                        : Stream.of(text.split(",", -1)).map(Invocation::inFormula));
    return Stream.concat(call.all("strata").stream(), by).map(Invocation::withTilde).toList();
  }

  /** Returns the columns to read from the sample and the references alike. */
  private Set<String> sharedColumns() {
    Set<String> columns = mentioned("selection", "outcome", "benchmarks");
    breakdowns().forEach(formula -> columns.addAll(Formula.columnsIn("strata", formula)));
    columns.addAll(call.columns("id-column"));
    return columns;
  }

  private Set<String> mentioned(String... flags) {
    Set<String> columns = new LinkedHashSet<>();
    for (String flag : flags) {
      call.all(flag).forEach(text -> columns.addAll(Formula.columnsIn(flag, text)));
    }
    return columns;
  }
}
