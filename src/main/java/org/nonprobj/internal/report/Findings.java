package org.nonprobj.internal.report;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.numeric.Lazy;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.options.Resources;
import org.nonprobj.internal.plan.Choice;

/** What a fit has to say to people, the same from every interface. */
public final class Findings {
  final Fitted fitted;
  final List<Grid> asked;
  final String command;
  private final Function<Message, String> spelling;
  private final Lazy<Answers> answers = new Lazy<>();
  private final Lazy<Crosstabs> crosstabs = new Lazy<>();

  /**
   * Takes a fit, with what only its interface knows.
   *
   * @param asked the tables of {@link EstimateTables#asked}
   * @param command what gives this result again
   * @param spelling writes the options that a message names
   */
  public Findings(
      Fitted fitted, List<Grid> asked, String command, Function<Message, String> spelling) {
    this.fitted = fitted;
    this.asked = asked;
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
    return crosstabs.get(() -> new Crosstabs(answers(), spelling));
  }

  Answers answers() {
    return answers.get(() -> new Answers(fitted));
  }

  List<String> warnings() {
    return fitted.notices().stream().map(Notice::message).map(spelling).toList();
  }

  /** Returns the tables on the models. */
  List<Grid> models() {
    EstimateTables tables = new EstimateTables(fitted);
    Grid balance = new WeightingTables(fitted).balance(Integer.MAX_VALUE);
    return List.of(tables.selection(), balance, tables.coefficients());
  }

  /** Writes the results as one web page. */
  public void writePage(OutputStream bytes) throws IOException {
    bytes.write(new Page(this).html().getBytes(StandardCharsets.UTF_8));
  }

  /** Writes the tables as an Excel workbook. */
  public void writeWorkbook(OutputStream bytes) throws IOException {
    if (fitted.plan().has(Choice.NO_TARGET)) {
      throw badInput("The tables need something to estimate. Add `target`.");
    }
    WeightingTables weighting = new WeightingTables(fitted);
    Map<String, List<Grid>> sheets = new LinkedHashMap<>();
    sheets.put("Toplines", List.of(crosstabs().toplines()));
    sheets.put("Crosstabs", List.of(crosstabs().across()));
    sheets.put("Long crosstabs", crosstabs().down());
    sheets.put("Intervals", List.of(crosstabs().groups()));
    sheets.put("Weighting", List.of(weighting.weights(), weighting.distributions()));
    sheets.put("Held-out errors", List.of(weighting.holdouts()));
    sheets.put("Details", Stream.concat(asked.stream(), models().stream()).toList());
    Map<String, String> notes = overview();
    notes.put("Version", "nonprobj " + Resources.VERSION);
    notes.put("Command", command);
    try {
      Workbook.write(sheets, warnings(), notes, bytes);
    } catch (NoClassDefFoundError e) {
      throw badInput(e, "The writer of workbooks is missing. Add org.dhatim:fastexcel:0.20.2.");
    }
  }
}
