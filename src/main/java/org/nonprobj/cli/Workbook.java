package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.nonprobj.BadInputException;
import org.nonprobj.Nonprob;

/** The tables as an Excel workbook: which goes on which sheet. */
final class Workbook {
  private Workbook() {}

  /**
   * Refuses early what {@link #write} would refuse after the fit.
   *
   * @throws BadInputException when the library that writes workbooks is absent
   */
  static void requireWriter() {
    if (Workbook.class.getResource("/org/dhatim/fastexcel/Workbook.class") == null) {
      throw missingWriter(new ClassNotFoundException("fastexcel"));
    }
  }

  /** Writes the workbook, and leaves the stream open. */
  static void write(Crosstabs crosstabs, Findings findings, OutputStream bytes) throws IOException {
    WeightingTables weighting = new WeightingTables(crosstabs.answers());
    Map<String, List<Exhibit>> sheets = new LinkedHashMap<>();
    sheets.put("Toplines", crosstabs.toplines().stream().toList());
    sheets.put("Crosstabs", crosstabs.across().stream().toList());
    sheets.put("Long crosstabs", crosstabs.down());
    sheets.put("Intervals", crosstabs.groups().stream().toList());
    sheets.put(
        "Weighting",
        Stream.concat(weighting.weights().stream(), weighting.distributions().stream()).toList());
    sheets.put("Held-out errors", weighting.holdouts().stream().toList());
    sheets.put(
        "Details",
        findings.others().stream().filter(g -> !g.rows().isEmpty()).map(Exhibit::of).toList());
    sheets.values().removeIf(List::isEmpty);
    try {
      ExhibitSheet.write(sheets, notes(findings), findings.warnings().size(), bytes);
    } catch (NoClassDefFoundError e) {
      throw missingWriter(e);
    }
  }

  private static List<Map.Entry<String, String>> notes(Findings findings) {
    List<Map.Entry<String, String>> notes = new ArrayList<>();
    findings
        .warnings()
        .forEach(warning -> notes.add(Map.entry("Warning", warning.message().toString())));
    notes.addAll(findings.overview().entrySet());
    notes.add(Map.entry("Version", "nonprobj " + Nonprob.version()));
    notes.add(Map.entry("Command", findings.call().commandLine(findings.seed())));
    return notes;
  }

  private static BadInputException missingWriter(Throwable cause) {
    return badInput(
        cause,
        "The writer of workbooks is missing. Put the build's folder lib beside nonprobj.jar, or"
            + " leave out --tables.");
  }
}
