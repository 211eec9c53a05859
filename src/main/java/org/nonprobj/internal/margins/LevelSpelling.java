package org.nonprobj.internal.margins;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.ColumnNotes;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * Spells the levels of a margin as the sample does. A level that fits none of the sample's, or more
 * than one, stays as it is, and is refused where it is used.
 */
final class LevelSpelling {
  private static final String ORNAMENTS =
      "^[-.•·]+\\h*(?=\\p{L})|^\\.{2,}|[*†¹²³]+$|\\[note[^]]*]$";

  private static final int SPARE_LEVELS = 100;

  private final String variable;
  private final List<String> given;
  private final Column column;
  private final ColumnNotes notes;
  private final Run run;
  private final Set<String> own = new LinkedHashSet<>();
  private final Map<String, String> spelled = new HashMap<>();

  private LevelSpelling(String variable, List<String> given, Frame sample, Run run) {
    this.variable = variable;
    this.given = given;
    this.run = run;
    column = sample.stored(variable);
    notes = sample.notes(variable);
    if (column instanceof Column.Categorical text && !notes.holdsCodes()) {
      own.addAll(text.levels());
    }
    own.addAll(notes.valueLabels().values());
    if (!own.containsAll(given)) {
      match();
    }
  }

  /** Returns the sample's spelling of those of a variable's levels that have another. */
  static Map<String, String> of(String variable, List<String> given, Frame sample, Run run) {
    return sample.has(variable)
        ? new LevelSpelling(variable, given, sample, run).spelled
        : Map.of();
  }

  /**
   * Returns a margin in the sample's spelling. Bands that make up one of the sample's are added.
   */
  static Margin respelled(Margin margin, Frame sample, Run run) {
    List<Map<String, String>> spellings = new ArrayList<>();
    for (String variable : margin.variables()) {
      List<String> given = margin.levels(variable).stream().distinct().toList();
      spellings.add(of(variable, given, sample, run));
    }
    if (spellings.stream().allMatch(Map::isEmpty)) {
      return margin;
    }
    Map<List<String>, Double> amounts = new LinkedHashMap<>();
    for (Map.Entry<List<String>, Double> cell : margin.amounts().entrySet()) {
      List<String> levels = cell.getKey();
      List<String> respelled =
          IntStream.range(0, levels.size())
              .mapToObj(k -> spellings.get(k).getOrDefault(levels.get(k), levels.get(k)))
              .toList();
      amounts.merge(respelled, cell.getValue(), Double::sum);
    }
    return new Margin(margin.variables(), amounts);
  }

  /** Says whether levels are those of a column, and say enough to single it out. */
  static boolean single(List<String> levels, String name, Frame sample) {
    boolean telling =
        !levels.stream().allMatch(l -> Spelling.truth(l) >= 0 || !Double.isNaN(Spelling.number(l)));
    Column column = sample.stored(name);
    // Free text has too many levels to be worth comparing.
    boolean few =
        column instanceof Column.Categorical text
            && text.levels().size() <= levels.size() + SPARE_LEVELS;
    if (!telling || !(few || sample.notes(name).holdsCodes())) {
      return false;
    }
    LevelSpelling spelling = new LevelSpelling(name, levels, sample, Run.serial(0));
    List<String> respelled = levels.stream().map(l -> spelling.spelled.getOrDefault(l, l)).toList();
    return spelling.own.containsAll(respelled) && respelled.containsAll(spelling.used());
  }

  /** Says whether a level that the sample lacks may yet stand for some of its people. */
  static boolean mayHold(String level, Collection<String> own) {
    Band band = band(level);
    return Captions.WHOLE.fits(level)
        || own.stream().anyMatch(other -> loose(other).equalsIgnoreCase(loose(level)))
        || (band != null && bands(own).anyMatch(band::overlaps));
  }

  private List<String> used() {
    Column.Categorical levels = column.asCategorical();
    return (notes.holdsCodes() ? levels.renamed(notes.valueLabels()) : levels).usedLevels();
  }

  private void match() {
    Map<String, String> labels = notes.valueLabels();
    // Labels may be numbers themselves, so the levels are codes only if all of them are.
    if (given.stream()
        .allMatch(l -> labels.containsKey(l) || (own.contains(l) && !labels.containsValue(l)))) {
      given.stream()
          .filter(code -> labels.containsKey(code) && !notes.holdsCodes())
          .forEach(code -> spelled.put(code, labels.get(code)));
      return;
    }
    if (!own.isEmpty()) {
      given.stream().filter(own::contains).forEach(level -> spelled.put(level, level));
      matchBy(LevelSpelling::loose);
      matchBy(LevelSpelling::ends);
      own.stream().filter(level -> !spelled.containsValue(level)).toList().forEach(this::assemble);
    }
    // Labels that name only some codes, such as "90 or older" among ages, do not make categories.
    if (notes.holdsCodes() && !spelled.isEmpty() && !spelled.values().containsAll(used())) {
      spelled.clear();
    }
    unpair();
  }

  /** Pairs the levels that share a key, where each side has one such. */
  private void matchBy(Function<String, @Nullable Object> key) {
    Map<Object, List<String>> ours = byKey(own, key);
    byKey(given.stream().map(LevelSpelling::labelOf).toList(), key)
        .forEach(
            (shared, theirs) -> {
              List<String> same = ours.getOrDefault(shared, List.of());
              if (theirs.size() == 1 && same.size() == 1 && !spelled.containsValue(same.get(0))) {
                given.stream()
                    .filter(level -> labelOf(level).equals(theirs.get(0)))
                    .forEach(level -> spelled.putIfAbsent(level, same.get(0)));
              }
            });
  }

  private static Map<Object, List<String>> byKey(
      Collection<String> levels, Function<String, @Nullable Object> key) {
    Map<Object, List<String>> groups = new HashMap<>();
    for (String level : levels) {
      Object shared = key.apply(level);
      if (shared != null) {
        groups.computeIfAbsent(shared, k -> new ArrayList<>()).add(level);
      }
    }
    return groups;
  }

  /** Gives a band of the sample those of the margin that fill it, with no gap and no overlap. */
  private void assemble(String level) {
    Band whole = band(level);
    if (whole == null || bands(own).filter(whole::overlaps).count() > 1) {
      return;
    }
    List<Band> parts =
        bands(given)
            .filter(part -> !spelled.containsKey(part.label()))
            .filter(whole::overlaps)
            .sorted(Comparator.comparingDouble(Band::least))
            .toList();
    if (parts.isEmpty()
        || parts.get(parts.size() - 1).greatest() != whole.greatest()
        || IntStream.range(1, parts.size())
            .anyMatch(k -> parts.get(k).least() != parts.get(k - 1).greatest() + 1)) {
      return;
    }
    Band first = parts.get(0);
    if (first.least() != whole.least()) {
      boolean lowest = bands(own).noneMatch(other -> other.least() < whole.least());
      if (!lowest || Double.isFinite(Math.min(first.least(), whole.least()))) {
        return;
      }
      if (Math.max(first.least(), whole.least()) > 0) {
        run.warn(
            "margin_matched",
            "The level '%s' of '%s' in `pop_margins` is taken to start where the sample's '%s'"
                + " does. If it does, write its start the same way in both.",
            first.label(),
            variable,
            level);
      }
    }
    parts.forEach(part -> spelled.put(part.label(), level));
  }

  /** Takes the code of each "1 = Male" whose label the sample lacks. */
  private void unpair() {
    List<String> pairs =
        given.stream().filter(l -> !spelled.containsKey(l) && !labelOf(l).equals(l)).toList();
    if (pairs.isEmpty()) {
      return;
    }
    // Ages in years go by the label of "1 = 18-29".
    Set<Double> codes = new HashSet<>();
    pairs.forEach(pair -> codes.add(Spelling.number(codeOf(pair))));
    boolean quantities =
        column instanceof Column.Numeric numbers
            && pairs.stream().allMatch(pair -> band(pair) != null)
            && Arrays.stream(numbers.values())
                .anyMatch(v -> !Double.isNaN(v) && !codes.contains(v));
    List<String> taken = new ArrayList<>(spelled.values());
    Function<String, String> chosen =
        pair -> {
          String code = codeOf(pair);
          String label =
              notes.holdsCodes() && taken.isEmpty() ? null : notes.valueLabels().get(code);
          // Where the other labels are the sample's, it lacks this level, whatever its code.
          boolean absent = !taken.isEmpty() && label == null && !own.contains(code);
          return quantities || absent ? labelOf(pair) : Objects.requireNonNullElse(label, code);
        };
    List<String> levels = pairs.stream().map(chosen).toList();
    for (int k = 0; k < pairs.size(); k++) {
      String level = levels.get(k);
      if (Collections.frequency(levels, level) == 1
          && !taken.contains(level)
          && !given.contains(level)) {
        spelled.put(pairs.get(k), level);
      }
    }
  }

  private static String codeOf(String level) {
    return level.substring(0, level.indexOf(MarginColumns.MEANS));
  }

  private static String labelOf(String level) {
    int at = level.indexOf(MarginColumns.MEANS);
    return at < 0 ? level : level.substring(at + MarginColumns.MEANS.length());
  }

  // Single letters are codes, in which case may matter.
  private static String loose(String level) {
    String text = level.strip().replaceAll(ORNAMENTS, "").replace('−', '-').replace('’', '\'');
    return text.length() > 1 ? Spelling.plain(text) : text;
  }

  private static @Nullable List<Double> ends(String level) {
    Band band = band(level);
    return band == null ? null : List.of(band.least() + 0.0, band.greatest() + 0.0);
  }

  private static Stream<Band> bands(Collection<String> levels) {
    return levels.stream().flatMap(level -> Stream.ofNullable(band(level)));
  }

  private static @Nullable Band band(String level) {
    String text = labelOf(level).replaceAll(ORNAMENTS, "");
    Band band = Spelling.truth(text) < 0 ? Band.parse(text) : null;
    return band == null ? null : new Band(level, band.least(), band.greatest()).closed();
  }
}
