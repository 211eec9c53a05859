package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nonprobj.internal.estimate.Results;
import org.nonprobj.internal.estimate.Row;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Resources;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.plan.Choice;
import org.nonprobj.internal.report.Workbook.Sheet;

/** What a fit has to say to people, the same from every interface. */
public final class Findings {
  private static final String UNNAMED = "a hidden figure";

  final Fitted fitted;
  final Asked asked;
  final TableOptions options;
  final String command;
  private final Function<Message, String> spelling;
  private final EstimateTables tables;
  private final Lazy<List<Grid>> askedTables = new Lazy<>();
  private final Lazy<Crosstabs> crosstabs = new Lazy<>();

  /**
   * Takes a fit, with what only its interface knows.
   *
   * @param command what gives this result again
   * @param spelling writes the options that a message names
   */
  public Findings(
      Fitted fitted,
      Asked asked,
      TableOptions options,
      String command,
      Function<Message, String> spelling) {
    if (options.holm() && (!fitted.plan().se() || fitted.results().breakdowns().isEmpty())) {
      throw badInput(
          "`holm` corrects the tests between groups, so it needs a fit with `strata` and standard"
              + " errors.");
    }
    this.fitted = fitted;
    this.asked = asked;
    this.options = options.on(fitted);
    tables = new EstimateTables(fitted, this.options);
    this.command = command;
    this.spelling = spelling;
  }

  /** Refuses a name for a workbook whose extension would promise another format. */
  public static void checkWorkbookName(String option, String name) {
    if (name.matches("(?is).*\\.(csv|tsv|txt|html?|pdf|xls|ods)")) {
      throw badInput(
          "`%s` must be a name such as tables.xlsx, since it holds a workbook, not '%s'.",
          option, name);
    }
  }

  /** Returns the lines above the tables. */
  public Map<String, String> overview() {
    return new Overview(fitted).lines(spelling);
  }

  /** Returns the pollster's tables, which are empty without a target. */
  public Crosstabs crosstabs() {
    return crosstabs.get(() -> new Crosstabs(new Answers(fitted, options), spelling));
  }

  List<String> warnings() {
    return fitted.notices().stream().map(this::warning).toList();
  }

  /** That an interval has no width tells what everyone answered, so a hidden one loses its name. */
  String warning(Notice notice) {
    String text = spelling.apply(notice.message());
    if (notice.code().equals("impossible_interval")) {
      for (Row row : fitted.results().rows(Results.MEAN)) {
        text = options.hides(row) ? text.replace(Words.quote(row.name()), UNNAMED) : text;
      }
    }
    return text.replaceAll("(" + UNNAMED + ", )+" + UNNAMED, "hidden figures");
  }

  /** Returns {@link EstimateTables#means} as people may see them. */
  public Grid means(boolean byDomain, boolean rounded) {
    return noted(tables.means(byDomain, rounded));
  }

  /** Returns {@link EstimateTables#asked} as people may see them. */
  public List<Grid> askedTables() {
    return askedTables.get(() -> tables.asked(asked).stream().map(this::noted).toList());
  }

  /** Returns {@link EstimateTables#coefficients} as people may see them. */
  public Grid coefficients() {
    return noted(tables.coefficients());
  }

  /** Returns the contrasts that are in percentage points, and then the others. */
  List<Grid> contrasts() {
    Map<Boolean, List<NamedContrast>> inPoints =
        asked.contrasts().stream().collect(Collectors.partitioningBy(NamedContrast::inPoints));
    return Stream.of(
            tables.contrasts(
                "Contrasts of shares, in percentage points",
                inPoints.getOrDefault(true, List.of()),
                100),
            tables.contrasts(
                "Contrasts in their own units", inPoints.getOrDefault(false, List.of()), 1))
        .filter(grid -> !grid.isEmpty())
        .map(this::noted)
        .toList();
  }

  /** Returns what was asked for beside the means and the contrasts. */
  List<Grid> extras() {
    return askedTables().stream()
        .filter(grid -> !grid.key().equals(EstimateTables.CONTRASTS))
        .toList();
  }

  /** Returns the tables on the models. */
  List<Grid> models() {
    Grid balance = new WeightingTables(fitted).balance(Integer.MAX_VALUE);
    return List.of(tables.selection(), balance, coefficients());
  }

  private Grid noted(Grid grid) {
    return options.noted(grid, spelling);
  }

  /** Writes the tables as an Excel workbook. */
  public void writeWorkbook(OutputStream bytes) throws IOException {
    if (fitted.plan().has(Choice.NO_TARGET)) {
      throw badInput("The tables need something to estimate. Add `target` or `questions`.");
    }
    WeightingTables weighting = new WeightingTables(fitted);
    List<Sheet> sheets = new ArrayList<>();
    sheets.add(
        new Sheet(
            "Toplines", "Each answer in the whole population", List.of(crosstabs().toplines())));
    sheets.add(new Sheet("Grids", "The items of each grid side by side", crosstabs().grids()));
    sheets.add(new Sheet("Contrasts", "The contrasts that were asked for", contrasts()));
    // A wider banner would print too small, or be cut between a figure and its letters.
    List<Grid> banners = crosstabs().across().panels(Marks.MOST_ACROSS);
    for (int k = 0; k < banners.size(); k++) {
      Grid banner = banners.get(k);
      Stream<String> by = banner.groups().stream().skip(1).map(group -> banner.group(group.get(0)));
      String about = "Each question by " + by.collect(Collectors.joining("; "));
      sheets.add(new Sheet(k == 0 ? "Crosstabs" : "Crosstabs " + (k + 1), about, List.of(banner)));
    }
    sheets.add(
        new Sheet(
            "Long crosstabs", "Each question by breakdowns of many groups", crosstabs().down()));
    sheets.add(new Sheet("Intervals", "Each answer in each group", List.of(crosstabs().groups())));
    sheets.add(
        new Sheet(
            "Weighting",
            "The sample beside the population",
            List.of(weighting.weights(), weighting.distributions())));
    sheets.add(
        new Sheet(
            "Held-out errors", "What total error was measured on", List.of(weighting.holdouts())));
    sheets.add(
        new Sheet(
            "Details",
            "The models, and anything else that was asked for",
            Stream.concat(extras().stream(), models().stream()).toList()));
    Map<String, String> notes = overview();
    notes.put("Version", "nonprobj " + Resources.VERSION);
    notes.put("Command", command);
    try {
      Workbook.write(sheets, crosstabs().answers.questions, warnings(), notes, bytes);
    } catch (NoClassDefFoundError e) {
      throw badInput(e, "The writer of workbooks is missing. Add org.dhatim:fastexcel:0.20.2.");
    }
  }
}
