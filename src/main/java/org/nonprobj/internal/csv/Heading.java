package org.nonprobj.internal.csv;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.Message;

/**
 * The rows that survey tools write under the header. A row is taken for one only on marks that no
 * respondent leaves; a weaker likeness is a doubt.
 *
 * @param lastLine the line on which the last of them starts, or 0
 * @param renamed the columns' names, if they are not the header's cells
 * @param titles the columns' questions
 */
record Heading(long lastLine, List<String> renamed, List<String> titles, @Nullable Message doubt) {
  static final Heading PLAIN = new Heading(0, List.of(), List.of(), null);

  private static final Pattern IMPORT_ID = Pattern.compile("(?s)\\{.*[\"']ImportId[\"'].*}");
  private static final Pattern DATE = Pattern.compile("\\d[-\\d/.: TZ]*+");
  private static final Set<String> QUALTRICS_FIELDS =
      Set.of(
          "responseid",
          "responseset",
          "startdate",
          "enddate",
          "recordeddate",
          "ipaddress",
          "durationinseconds");
  private static final String OPEN_ENDED = "Open-Ended Response";
  private static final Set<String> WHOLE_ANSWERS = Set.of("Response", OPEN_ENDED);

  List<String> names(List<String> header) {
    return renamed.isEmpty() ? header : renamed;
  }

  String title(int column) {
    return column < titles.size() ? Decoding.shown(titles.get(column)).replaceAll("\\s+", " ") : "";
  }

  /** Returns the rows under the first line, if that is the header of a survey tool's export. */
  static @Nullable Heading ofExport(List<FileLine> lines) {
    if (lines.size() < 2 || 2 * lines.get(0).cells().size() <= lines.get(1).cells().size()) {
      return null;
    }
    FileLine header = lines.get(0);
    FileLine second = lines.get(1);
    if (holdsImportIds(second)) {
      return new Heading(second.number(), List.of(), List.of(), null);
    }
    if (lines.size() > 2 && holdsImportIds(lines.get(2))) {
      return 2 * header.filled() > lines.get(2).filled()
          ? new Heading(lines.get(2).number(), List.of(), second.cells(), null)
          : null;
    }
    if (labelsFields(header, second)) {
      return new Heading(second.number(), List.of(), second.cells(), null);
    }
    return isSubHeader(header, second, lines.subList(2, lines.size()))
        ? joined(header, second)
        : null;
  }

  /** Returns a plain heading, with a doubt if the first of these rows looks like a header. */
  static Heading above(List<FileLine> rows, String file) {
    if (rows.size() < 3 || rows.get(0).cells().stream().anyMatch(Heading::isFigure)) {
      return PLAIN;
    }
    FileLine first = rows.get(0);
    for (int k = 0; k < first.cells().size(); k++) {
      String cell = first.cell(k);
      List<String> below = answers(rows.subList(1, rows.size()), k).toList();
      if (!ReadOptions.DEFAULTS.isMissingNumber(cell)
          && !cell.matches("[-=]*")
          && below.size() > 1
          && !below.contains(cell)
          && (below.stream().allMatch(Heading::isFigure)
              || WHOLE_ANSWERS.contains(cell)
              || (cell.endsWith("?") && below.stream().noneMatch(c -> c.endsWith("?"))))) {
        Message doubt =
            Message.of(
                "Line %s of %s counts as a row of data, but may be a second header: it has no"
                    + " number, and '%s' in column %s is unlike the cells below. If so, delete the"
                    + " line, or take the names from it with `skip = %s`.",
                first.number(), file, cell, k + 1, first.number() - 1);
        return new Heading(0, List.of(), List.of(), doubt);
      }
    }
    return PLAIN;
  }

  private static boolean holdsImportIds(FileLine line) {
    long ids = line.cells().stream().filter(IMPORT_ID.asMatchPredicate()).count();
    return ids > 0 && 2 * ids >= line.filled();
  }

  // Qualtrics writes "Start Date" under StartDate, and used to write "StartDate" under V8.
  private static boolean labelsFields(FileLine header, FileLine second) {
    return IntStream.range(0, header.cells().size())
        .anyMatch(
            k ->
                QUALTRICS_FIELDS.contains(letters(second.cell(k)))
                    && (header.cell(k).matches("V\\d+")
                        || letters(header.cell(k)).equals(letters(second.cell(k)))));
  }

  // SurveyMonkey writes nothing under the respondent's number, "Response" under a question with one
  // column, and an option's name over each column that ticks it.
  private static boolean isSubHeader(FileLine header, FileLine second, List<FileLine> rows) {
    List<String> marks = new ArrayList<>();
    boolean spans = false;
    boolean ticks = false;
    for (int k = 0; k < second.cells().size(); k++) {
      String cell = second.cell(k);
      if (k > 0 && header.cell(k).isEmpty() && !cell.isEmpty()) {
        spans = true;
        ticks |= answers(rows, k).distinct().toList().equals(List.of(cell));
      } else if (WHOLE_ANSWERS.contains(cell) && answers(rows, k).noneMatch(cell::equals)) {
        marks.add(cell);
      }
    }
    boolean unnumbered =
        !header.cell(0).isEmpty()
            && second.cell(0).isEmpty()
            && rows.stream().noneMatch(row -> row.cell(0).isEmpty());
    boolean branded = letters(header.cell(0)).equals("respondentid");
    if (header.filled() < 2 && (spans || !marks.contains(OPEN_ENDED))) {
      return false;
    }
    if (marks.isEmpty()) {
      return unnumbered && spans && (ticks || branded);
    }
    return spans
        ? unnumbered || ticks || marks.size() > 1 || marks.contains(OPEN_ENDED)
        : second.numbers() == 0 && (unnumbered || marks.contains(OPEN_ENDED));
  }

  private static Heading joined(FileLine header, FileLine second) {
    int width = Math.max(header.cells().size(), second.cells().size());
    Map<String, Long> uses =
        Stream.concat(header.cells().stream(), second.cells().stream())
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    List<String> names = new ArrayList<>(Collections.nCopies(width, ""));
    List<String> titles = new ArrayList<>(names);
    String question = "";
    for (int k = 0; k < width; k++) {
      question = header.cell(k).isEmpty() ? question : header.cell(k);
      String option = WHOLE_ANSWERS.contains(second.cell(k)) ? "" : second.cell(k);
      boolean shared =
          header.cell(k).isEmpty()
              || (header.cell(k + 1).isEmpty() && !second.cell(k + 1).isEmpty());
      if (shared && !option.isEmpty()) {
        boolean distinct = uses.getOrDefault(option, 0L) == 1 && !isFigure(option);
        names.set(k, distinct ? option : question + "_" + option);
        titles.set(k, question + ": " + option);
      } else {
        names.set(k, header.cell(k));
      }
    }
    return new Heading(second.number(), names, titles, null);
  }

  private static Stream<String> answers(List<FileLine> rows, int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !ReadOptions.DEFAULTS.isMissingNumber(cell));
  }

  private static boolean isFigure(String cell) {
    return Numbers.isNumberOrCode(cell) || DATE.matcher(cell).matches();
  }

  private static String letters(String cell) {
    StringBuilder letters = new StringBuilder();
    cell.chars().filter(Character::isLetter).forEach(c -> letters.append((char) c));
    return letters.toString().toLowerCase(Locale.ROOT);
  }
}
