package org.nonprobj.report;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.nonprobj.NonprobResult;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.WholeFile;
import org.nonprobj.internal.input.Fitted;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.report.Asked;
import org.nonprobj.internal.report.Findings;
import org.nonprobj.internal.report.GridText;
import org.nonprobj.internal.report.Page;
import org.nonprobj.internal.report.TableOptions;

/**
 * A result as people read it: toplines and crosstabs, the workbook and the web page. They are those
 * of the command line and of R. It is immutable, and each {@code with} method returns a copy.
 *
 * <pre>{@code
 * Report.of(result).withContrast("lead", "`vote=A` - `vote=B`").writeTables(Path.of("tables.xlsx"));
 * }</pre>
 */
public final class Report {
  private final Fitted fitted;
  private final Map<String, String> contrasts;
  private final TableOptions shown;
  private final Findings findings;

  private Report(Fitted fitted, Map<String, String> contrasts, TableOptions shown) {
    this.shown = shown;
    this.fitted = fitted;
    this.contrasts = contrasts;
    StringJoiner options = new StringJoiner("; ").add("seed = " + fitted.seed());
    fitted.request().changedOptions().forEach((name, value) -> options.add(name + " = " + value));
    Asked asked = Asked.of(fitted, contrasts, false, false);
    findings = new Findings(fitted, asked, shown, options.toString(), Message::toString);
  }

  /** Starts from a result. Variables have the titles that their table gives them. */
  public static Report of(NonprobResult result) {
    return new Report(Internals.fitted(result), Map.of(), TableOptions.DEFAULTS);
  }

  /**
   * Adds a contrast to the workbook and the page, in place of any of the same name.
   *
   * @param expression as {@link NonprobResult#contrast} takes it
   * @throws org.nonprobj.BadInputException if the result cannot give it
   */
  public Report withContrast(String name, String expression) {
    Map<String, String> more = new LinkedHashMap<>(contrasts);
    more.put(name, expression);
    return new Report(fitted, more, shown);
  }

  /**
   * Hides each figure of fewer respondents than this in the text, the workbook and the page, with
   * its intervals, tests and contrasts. {@link #cells} keeps the numbers.
   *
   * @param respondents 10 by default; 0 shows every figure
   * @throws org.nonprobj.BadInputException if it is negative
   */
  public Report withLeastBase(int respondents) {
    return new Report(fitted, contrasts, shown.with("least_base", Integer.toString(respondents)));
  }

  /**
   * Corrects the letters and the plus and minus marks by Holm's method, over the comparisons of one
   * answer within one breakdown. By default there is no correction.
   *
   * @throws org.nonprobj.BadInputException if the result has no breakdown or no standard errors
   */
  public Report withHolm(boolean holm) {
    return new Report(fitted, contrasts, new TableOptions(shown.leastBase(), holm));
  }

  /** Returns the toplines and the crosstabs as text; nothing for a result without a target. */
  public String crosstabs() {
    return GridText.of(findings.crosstabs().all());
  }

  /**
   * Returns a row for each answer in the whole population and in each group. The columns are {@code
   * question}, {@code title}, {@code answer}, {@code breakdown}, {@code group}, {@code estimate},
   * {@code SE}, {@code lower_bound}, {@code upper_bound}, {@code total_lower}, {@code total_upper},
   * {@code unweighted}, {@code base}, {@code effective_base}, {@code marks}, {@code hidden} and
   * {@code weighted_base}. A figure that is hidden from people keeps its numbers here.
   */
  public Table cells() {
    return Internals.table(findings.crosstabs().cells().frame());
  }

  /**
   * Writes the Excel workbook, whole or not at all. It needs org.dhatim:fastexcel, which
   * nonprobj.jar holds.
   *
   * @throws org.nonprobj.BadInputException without a target, or if the file cannot be put there
   * @throws java.io.UncheckedIOException if writing fails
   */
  public void writeTables(Path file) {
    Findings.checkWorkbookName("file", file.toString());
    WholeFile.write(file, findings::writeWorkbook);
  }

  /**
   * Writes the web page, whole or not at all. It loads nothing and runs no script.
   *
   * @throws org.nonprobj.BadInputException if the file cannot be put there
   * @throws java.io.UncheckedIOException if writing fails
   */
  public void writePage(Path file) {
    WholeFile.write(file, new Page(findings)::write);
  }
}
