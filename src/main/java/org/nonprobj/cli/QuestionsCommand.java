package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.questions.Draft;
import org.nonprobj.internal.report.Grid;
import org.nonprobj.internal.report.Workbook;
import org.nonprobj.internal.table.Frame;

/** {@code nonprobj questions}: drafts the table that {@code --questions} reads. */
final class QuestionsCommand {
  private static final String DESCRIPTION =
      """
      Draft a table of questions from a file's labels, sets and column names.
      Add bases, nets and scores to it in a spreadsheet, and give it to weight as --questions.

        nonprobj questions poll.sav --output questions.xlsx
      """;
  private static final List<String> FILES = List.of("data");

  private QuestionsCommand() {}

  static Command command() {
    return new Command(
        "questions", DESCRIPTION, QuestionsCommand::sections, QuestionsCommand::run, "data");
  }

  private static List<Flag.Section> sections() {
    return List.of(
        new Flag.Section(
            "Files:",
            Flag.of("data", "FILE", "The sample. It may stand alone after the command."),
            Flag.of(
                "output", "FILE", "A new .xlsx or .csv file. Without it, the draft is printed.")),
        Inputs.flags(FILES));
  }

  private static Output run(Invocation call, Outputs outputs, Terminal terminal) {
    call.required("data", "the sample");
    String name = call.text("output").orElse("");
    if (call.has("output") && !name.matches("(?is).*\\.(xlsx|csv)")) {
      throw Invocation.refusal("output", "a name such as questions.xlsx or questions.csv", name);
    }
    outputs.reserve(call, FILES, List.of("output"));
    if (call.paths("output").stream().anyMatch(Files::exists)) {
      throw badInput(
          "'%s' exists, and a draft would replace your edits. Choose another name, or delete it.",
          name);
    }
    Inputs inputs = new Inputs(call, terminal, FILES);
    Draft draft = new Draft(Internals.frame(inputs.table("data", Set.of("."))));
    List<Notice> warnings = inputs.finish();
    Frame table = draft.table();
    outputs.write("output", bytes -> write(table, name, bytes));

    Map<String, String> overview = new LinkedHashMap<>();
    overview.put("Questions", Integer.toString(table.rows()));
    if (!draft.leftOut().isEmpty()) {
      overview.put("Left out", String.join(", ", draft.leftOut()));
    }
    List<String> shown = List.of("question", "type", "columns", "missing", "title");
    Grid grid = Grid.records("questions", "Draft", String.join(" ", shown));
    for (int i = 0; i < table.rows(); i++) {
      int row = i;
      grid.add(shown.stream().map(column -> table.categories(column).level(row)).toList());
    }
    return new Output(
        call, 0, overview, List.of(grid), List.of(grid), Map.of(), terminal.spelled(warnings));
  }

  private static void write(Frame table, String name, OutputStream bytes) throws IOException {
    if (name.matches("(?is).*\\.xlsx")) {
      Workbook.writeForEditing("Questions", table, bytes);
    } else {
      // Without this mark, Excel takes the file to be in the system's code page.
      bytes.write("\uFEFF".getBytes(StandardCharsets.UTF_8));
      CsvWriter.write(table, bytes);
    }
  }
}
