package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.estimate.WhoWasAsked;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.questions.QuestionTable;
import org.nonprobj.internal.report.Asked;
import org.nonprobj.internal.report.Findings;
import org.nonprobj.internal.report.Page;
import org.nonprobj.internal.report.TableOptions;
import org.nonprobj.internal.table.Spelling;

/** The work of {@code estimate} and {@code weight}: from flags and files to output. */
final class Fit {
  private static final Pattern DEFINITION = Pattern.compile("(?s)([^=`]*[^=`\\s])\\s*=([^=].*)");
  private static final List<String> OUTPUTS =
      List.of("report", "tables", "weights-out", "imputed-out");
  private static final String[] OF_TARGETS = {
    "by",
    "contrast",
    "totals",
    "covariance",
    "quantiles",
    "benchmarks",
    "tables",
    "least-base",
    "holm"
  };
  private static final String DESCRIPTION =
      """
      Estimate population means from a non-probability sample and a survey or totals.
      --selection with --target weights the sample, --outcome imputes the survey, and \
      --selection with --outcome is doubly robust.

        nonprobj estimate --data panel.csv --survey survey.csv --weights weight \\
            --selection '~ region + size' --outcome 'wage ~ region + size'
      """;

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

  /** Returns {@code nonprobj estimate}, which is a fit with the library's own defaults. */
  static Command estimate(Backend backend) {
    Command.Action fit =
        (call, outputs, terminal) -> new Fit(call, outputs, terminal).run(backend, m -> call);
    return new Command("estimate", DESCRIPTION, FitFlags::all, fit);
  }

  /**
   * Fits, and writes the drafts of the files.
   *
   * @param completed returns the flags with the command's defaults, from the margins' formula
   */
  Output run(Backend backend, Function<Optional<String>, Invocation> completed) {
    Optional<MarginFlags> margins = MarginFlags.read(call, inputs, withinColumns());
    boolean chosen = call.has("selection") || call.has("outcome") || call.has("benchmarks");
    call = completed.apply(margins.map(all -> all.formula(Table.builder().build())));
    check();
    // Flags are tried before large files, so that a slip in one does not wait for ten million rows.
    withOptions(Table.builder().build());
    Map<String, String> contrasts = contrasts();
    TableOptions shown = TableFlags.read(call);
    Set<String> shared = sharedColumns();
    Set<String> own = new LinkedHashSet<>(shared);
    own.addAll(mentioned("target", "subset"));
    own.addAll(call.columns("case-weights"));
    own.addAll(call.columns("base-weights"));

    margins.ifPresent(all -> own.addAll(all.columns()));
    Optional<Table> questions = call.text("questions").map(given -> inputs.questions());
    if (questions.isPresent()) {
      // Patterns are matched on all of the sample's columns, and a model reads bases in its survey.
      Set<String> ofBases = new QuestionTable(Internals.frame(questions.get())).columnsOfBases();
      shared.addAll(call.has("outcome") ? ofBases : Set.of());
      own.add(".");
    }
    References references = new References(call, inputs, shared, margins.map(MarginFlags::table));
    try (Backend.Sample sample =
        backend.open(new Backend.Job(call, own, inputs, outputs, terminal))) {
      Table data = sample.table();
      call = completed.apply(margins.map(all -> all.formula(data)));
      List<Notice> warnings = new ArrayList<>(inputs.finish());
      warnings.addAll(references.warnings);
      if (!chosen && references.firstTable() != null) {
        String unused =
            "Only the variables of --margins are weighted on. To use those of `svydesign` too, name"
                + " them all in --selection.";
        warnings.add(Notice.of("unused_options", unused));
      }
      RowFiles rowFiles = new RowFiles(call, data, references.firstTable());
      Nonprob request = references.addTo(withOptions(data));
      NonprobResult result = sample.fit(questions.map(request::questions).orElse(request));
      Fitted found = Internals.fitted(result);
      Asked asked =
          Asked.of(found, contrasts, call.isOn("totals", false), call.isOn("covariance", false));
      if (call.has("output")) {
        sample.write(result);
      }
      sample.warnings().forEach(w -> warnings.add(Notice.of(w.code(), "%s", w.message())));
      // The other formats have a place for this count.
      if (result.rowsWithMissing() > 0 && Format.of(call) == Format.CSV) {
        String dropped = "Rows of the sample dropped for missing values: %s.";
        warnings.add(Notice.of("rows_with_missing", dropped, result.rowsWithMissing()));
      }
      warnings.addAll(found.notices());
      if (!call.isOn("totals", false)) {
        warnings.removeIf(notice -> WhoWasAsked.OF_TOTALS.contains(notice.code()));
      }
      warnings.addAll(inputs.copyWarnings(warnings));
      Fitted fitted = found.withNotices(warnings);
      Findings findings =
          new Findings(fitted, asked, shown, call.commandLine(result.seed()), terminal::spelled);
      outputs.write("weights-out", bytes -> rowFiles.writeWeights(result, bytes));
      outputs.write("imputed-out", bytes -> rowFiles.writeImputed(result, bytes));
      List<Runnable> writings =
          List.of(
              () -> outputs.write("report", new Page(findings)::write),
              () -> outputs.write("tables", findings::writeWorkbook));
      fitted.run().forEach(writings.size(), k -> writings.get(k).run());
      return new FitOutput(call, result, fitted).of(findings, asked, terminal);
    }
  }

  /** Reads the contrasts, and refuses one that cannot be read. */
  private Map<String, String> contrasts() {
    Map<String, String> contrasts = new LinkedHashMap<>();
    for (String text : call.all("contrast")) {
      Matcher parts = DEFINITION.matcher(text.strip());
      if (!parts.matches()) {
        throw Invocation.refusal("contrast", "a name and an expression, as in 'gap = a - b'", text);
      }
      Formula.columnsIn("contrast", parts.group(2));
      if (contrasts.put(parts.group(1), parts.group(2).strip()) != null) {
        throw badInput("--contrast names '%s' twice. Rename one.", parts.group(1));
      }
    }
    return contrasts;
  }

  private void check() {
    DesignFlags.check(call);
    boolean selection = call.has("selection");
    boolean outcome = call.has("outcome");
    boolean rows = call.has("survey") || call.has("census");
    boolean files = call.has("weights-out") || call.has("imputed-out");
    call.refuseUnless(call.has("census"), "--census", "counts");
    call.refuseUnless(selection, "--selection", "method-selection", "start-selection");
    call.refuseUnless(
        selection || (call.has("base-weights") && !outcome),
        "--selection",
        "weights-out",
        "output");
    call.refuseUnless(outcome, "--outcome", "method-outcome", "start-outcome", "imputed-out");
    call.refuseUnless(rows, "--survey or --census", "imputed-out");
    call.refuseUnless(files, "--weights-out or --imputed-out", "id-column");
    call.refuseUnless(call.has("output"), "--output, which holds them", "replicates");
    call.refuseUnless(
        call.has("target") || call.has("questions") || outcome,
        "something to estimate: add --target or --questions",
        OF_TARGETS);
    call.refuseUnless(ControlFlags.inference(call).totalError(), "--total-error", "benchmarks");
    call.refuseUnless(call.isOn("se", true), "standard errors", "covariance");
    call.text("tables").ifPresent(name -> Findings.checkWorkbookName("tables", name));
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
    r = within().map(r::within).orElse(r);
    r = call.size("pop-size").map(r::popSize).orElse(r);
    r = call.choice("method-selection", Link.values()).map(r::methodSelection).orElse(r);
    r = call.choice("method-outcome", OutcomeMethod.values()).map(r::methodOutcome).orElse(r);
    r = call.choice("family-outcome", Family.values()).map(r::familyOutcome).orElse(r);
    r = call.choice("na-action", NaAction.values()).map(r::naAction).orElse(r);
    r = call.text("subset").map(r::subset).orElse(r);
    r = call.column("case-weights").map(r::caseWeights).orElse(r);
    r = call.column("base-weights").map(r::baseWeights).orElse(r);
    r = call.numbers("start-selection").map(r::startSelection).orElse(r);
    r = call.numbers("start-outcome").map(r::startOutcome).orElse(r);
    Option<Integer> replicates = Option.whole("replicates", 0, 0, Integer.MAX_VALUE, "");
    r = call.text("replicates").map(replicates::parse).map(r::replicates).orElse(r);
    return call.whole("seed").map(r::seed).orElse(r);
  }

  private List<String> breakdowns() {
    Stream<String> by = call.all("by").stream().flatMap(Fit::columnsOrFormula);
    return Stream.concat(call.all("strata").stream(), by).map(Invocation::withTilde).toList();
  }

  private Optional<String> within() {
    return call.text("within")
        .map(
            text ->
                Invocation.withTilde(columnsOrFormula(text).collect(Collectors.joining(" + "))));
  }

  private Set<String> withinColumns() {
    return within().map(formula -> Formula.columnsIn("within", formula)).orElse(Set.of());
  }

  // Without a formula's signs, it lists columns, whose names may hold spaces and dashes.
  private static Stream<String> columnsOrFormula(String text) {
    return text.matches("(?s).*[~(+:*`].*")
        ? Stream.of(text)
        : Stream.of(text.split(",", -1)).map(Spelling::inFormula);
  }

  /** Returns the columns to read from the sample and the references alike. */
  private Set<String> sharedColumns() {
    Set<String> columns = mentioned("selection", "outcome", "benchmarks");
    breakdowns().forEach(formula -> columns.addAll(Formula.columnsIn("strata", formula)));
    columns.addAll(withinColumns());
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
