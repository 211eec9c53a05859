package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Words;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;
import org.nonprobj.internal.table.Spelling;

/**
 * The population's distribution of some variables, and its mean of others.
 *
 * <p>A front end brings the margins {@link #on} its sample, passes each variable that a formula
 * names bare through {@link #recode}, builds its model matrix, and asks {@link MarginMeans} for the
 * means of its columns.
 *
 * @param groupedBy the column of a table that has margins for several groups; else empty
 * @param groups their own margins, beside the others, which hold for all
 */
public record Margins(
    List<Margin> margins, Map<String, Double> means, String groupedBy, Map<String, Margins> groups)
    implements Serializable {
  /** Amounts that add up to less are more likely faulty percentages than counts. */
  private static final double LEAST_COUNT = 150;

  /** Counts under this many times the sample's rows are more likely its quotas. */
  private static final double LEAST_POPULATION = 2;

  private static final Message QUOTAS = Message.of("If they are quotas, set `pop_size = Inf`.");

  Margins(List<Margin> margins, Map<String, Double> means) {
    this(margins, means, "", Map.of());
  }

  /** Reads amounts of which each is for one group, or for all where that is empty. */
  public static Margins of(
      String groupedBy,
      List<String> groups,
      List<String> variables,
      List<String> levels,
      double[] amounts) {
    if (groupedBy.isEmpty()) {
      return of(variables, levels, amounts);
    }
    Map<String, List<Integer>> rows =
        IntStream.range(0, amounts.length)
            .boxed()
            .collect(Collectors.groupingBy(groups::get, LinkedHashMap::new, Collectors.toList()));
    Function<List<Integer>, Margins> read =
        own ->
            of(
                own.stream().map(variables::get).toList(),
                own.stream().map(levels::get).toList(),
                own.stream().mapToDouble(i -> amounts[i]).toArray());
    List<Integer> ofAll = rows.remove("");
    Margins shared = ofAll == null ? new Margins(List.of(), Map.of()) : read.apply(ofAll);
    Map<String, Margins> own = new LinkedHashMap<>();
    rows.forEach(
        (label, some) -> {
          try {
            own.put(label, read.apply(some));
          } catch (BadInputException e) {
            throw Groups.named(groupedBy, label, e);
          }
        });
    return new Margins(shared.margins, shared.means, groupedBy, own);
  }

  /** Returns the error for margins of several groups that {@code within} does not name. */
  public BadInputException ungrouped() {
    return badInput(
        "`pop_margins` has amounts for more than one '%s'. Keep the rows of one, or rake each by"
            + " itself: name that column of the sample in `within`.",
        groupedBy);
  }

  /**
   * Reads one amount for each position of the lists.
   *
   * @param variables such as "sex", or "age:sex" for a crossing
   * @param levels such as "F" or "18-29:F"; empty where the amount is a mean
   * @param amounts shares, percentages or counts
   */
  public static Margins of(List<String> variables, List<String> levels, double[] amounts) {
    if (amounts.length == 0) {
      throw badInput("`pop_margins` is empty. Give variables, levels and amounts.");
    }
    Map<String, Margin> margins = new LinkedHashMap<>();
    Map<String, Double> means = new LinkedHashMap<>();
    for (int i = 0; i < amounts.length; i++) {
      String variable = Spelling.composed(variables.get(i).strip());
      String level = Spelling.composed(levels.get(i).strip());
      check(i, variable, level, amounts[i]);
      Double before;
      if (level.isEmpty()) {
        before = means.put(variable, amounts[i]);
      } else {
        Margin margin =
            margins.computeIfAbsent(variable, v -> new Margin(parts(v), new LinkedHashMap<>()));
        before = margin.amounts().put(cell(margin, level), amounts[i]);
      }
      if (before != null) {
        throw repeated(variable, level);
      }
    }
    checkSums(margins.values());
    return new Margins(List.copyOf(margins.values()), means);
  }

  private static List<String> parts(String crossing) {
    return Arrays.stream(crossing.split(":", -1)).map(String::strip).toList();
  }

  private static void check(int row, String variable, String level, double amount) {
    if (variable.isEmpty()) {
      throw badInput("Row %s of `pop_margins` names no variable. Name it in every row.", row + 1);
    }
    if (!Double.isFinite(amount) || (amount < 0 && !level.isEmpty())) {
      throw badInput(
          "`pop_margins` gives %s %s. Give a share, a percentage or a count.",
          describe(variable, level),
          Double.isNaN(amount) ? "no number" : "the amount " + Words.number(amount));
    }
  }

  private static List<String> cell(Margin margin, String level) {
    List<String> cell = margin.variables().size() == 1 ? List.of(level) : parts(level);
    if (cell.size() != margin.variables().size()) {
      throw badInput(
          "In `pop_margins`, %s must be one level of each variable, joined by colons.",
          describe(margin.name(), level));
    }
    return cell;
  }

  private static String describe(String variable, String level) {
    String what = level.isEmpty() ? "the mean" : "the level " + Words.quote(level);
    return what + " of " + Words.quote(variable);
  }

  static BadInputException repeated(String variable, String level) {
    return badInput("`pop_margins` gives %s twice. Give it once.", describe(variable, level));
  }

  private static void checkSums(Collection<Margin> margins) {
    List<Margin> counts = margins.stream().filter(margin -> !margin.proportions()).toList();
    for (Margin margin : counts) {
      boolean whole = margin.amounts().values().stream().allMatch(a -> a == Math.rint(a));
      if (margin.total() == 0
          || (margin.total() < LEAST_COUNT && (!whole || counts.size() < margins.size()))) {
        throw sumOff(margin, "neither 1 nor 100");
      }
      Margin first = counts.get(0);
      if (Math.abs(margin.total() / first.total() - 1) > Margin.SLACK) {
        throw sumOff(
            margin, "but " + Words.quote(first.name()) + " to " + Words.number(first.total()));
      }
    }
  }

  private static BadInputException sumOff(Margin margin, String contrast) {
    return badInput(
        "In `pop_margins`, '%s' adds up to %s, %s. Check its amounts, and give every level: it has"
            + " %s.",
        margin.name(), margin.total(), contrast, margin.labels());
  }

  /** Returns the margins with the sample's names for their variables and their levels. */
  public Margins on(Frame sample, Run run) {
    MarginNames names = new MarginNames(this, sample, run);
    Margins renamed = renamed(names);
    List<Margin> named = new ArrayList<>();
    for (Margin own : renamed.margins) {
      if (Set.copyOf(own.variables()).size() < own.variables().size()) {
        throw badInput(
            "`pop_margins` crosses a variable with itself in '%s'. Rename one.", own.name());
      }
      named.add(LevelSpelling.respelled(own, sample, run));
    }
    Map<String, Double> known = renamed.means;
    if (groups.isEmpty()) {
      return new Margins(named, known);
    }
    // A group's levels are spelled later, on its own rows.
    String by = names.of(groupedBy);
    List<String> given = List.copyOf(groups.keySet());
    Map<String, String> spelled = LevelSpelling.of(by, given, sample, run);
    Map<String, Margins> own = new LinkedHashMap<>();
    groups.forEach(
        (label, each) -> {
          if (own.put(spelled.getOrDefault(label, label), each.renamed(names)) != null) {
            throw repeated(by, label);
          }
        });
    return new Margins(named, known, by, own);
  }

  private Margins renamed(MarginNames names) {
    Map<String, Double> known = new LinkedHashMap<>();
    means.forEach((name, mean) -> known.put(names.of(name), mean));
    return new Margins(
        margins.stream()
            .map(m -> new Margin(m.variables().stream().map(names::of).toList(), m.amounts()))
            .toList(),
        known);
  }

  /** Returns the margins for all, and then those of each group. */
  private Stream<Margins> withGroups() {
    return Stream.concat(Stream.of(this), groups.values().stream());
  }

  /** Returns the variables that have levels or a mean. */
  public Set<String> variables() {
    return terms().stream()
        .flatMap(List::stream)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Returns the first margin that is in counts. */
  Optional<Margin> counts() {
    return margins.stream().filter(margin -> !margin.proportions()).findFirst();
  }

  /** Says whether a variable has no name for sure, so that any column may be meant. */
  public boolean lacksName() {
    return variables().stream().anyMatch(Captions::isUnsure);
  }

  /**
   * Returns the formula that weights on every margin.
   *
   * @param sample without columns where it is not at hand
   */
  public String formula(Frame sample) {
    MarginNames names = new MarginNames(this, sample, Run.serial(0));
    UnaryOperator<String> spelt =
        name -> name.matches("\\w+\\(.*\\)") ? name : Spelling.inFormula(name);
    return terms().stream()
        .map(term -> term.stream().map(names::of).map(spelt).collect(Collectors.joining(" * ")))
        .collect(Collectors.joining(" + ", "~ ", ""));
  }

  /** Returns the variables of each margin, and then each variable that has a mean. */
  public List<List<String>> terms() {
    return withGroups()
        .flatMap(
            own ->
                Stream.concat(
                    own.margins.stream().map(Margin::variables),
                    own.means.keySet().stream().map(List::of)))
        .distinct()
        .toList();
  }

  /**
   * Returns the {@code popSize} of the reference: the user's, else that of the counts, else
   * infinity, or null when a survey can supply it.
   *
   * @param rows of the sample, which counts cannot be fewer than
   */
  public @Nullable Double popSize(@Nullable Double given, boolean hasSurvey, long rows, Run run) {
    if (given != null) {
      return given;
    }
    for (Margin margin : margins) {
      if (!margin.proportions()) {
        if (margin.total() < rows) {
          String size = "neither 1 nor 100, and as a count it is below the sample's %s rows";
          BadInputException fault = sumOff(margin, size.formatted(rows));
          throw badInput("%s %s", Faults.messageOf(fault), QUOTAS);
        }
        if (margin.total() < LEAST_POPULATION * (double) rows) {
          run.warn(
              "counts_like_quotas",
              "The counts of '%s' in `pop_margins` give a population of %s, of which the sample"
                  + " holds %s, so the intervals are short. %s Otherwise give that `pop_size`.",
              margin.name(),
              margin.total(),
              rows,
              QUOTAS);
        }
        return margin.total();
      }
    }
    return hasSurvey ? null : Double.valueOf(Double.POSITIVE_INFINITY);
  }

  /** Returns a column as a factor of the levels that the margins give it, if they give any. */
  public Column recode(String variable, Frame frame) {
    boolean coded =
        frame.stored(variable) instanceof Column.Numeric || frame.notes(variable).holdsCodes();
    return coded && hasLevels(List.of(variable))
        ? levels(variable, frame).column()
        : frame.stored(variable);
  }

  /** Returns a column with the levels that only the margins have, so that a term can name them. */
  public Column declare(String variable, Frame frame) {
    if (!(frame.stored(variable) instanceof Column.Categorical own)
        || own.ordered()
        || frame.notes(variable).holdsCodes()
        || !hasLevels(List.of(variable))) {
      return frame.stored(variable);
    }
    Margin shares = holding(List.of(variable)).get(0).sharesOf(List.of(variable));
    List<String> given = shares.levels(variable);
    int[] codes = levels(variable, frame).codes(given);
    List<String> all = new ArrayList<>(own.levels());
    for (int k = 0; k < codes.length; k++) {
      if (codes[k] < 0 && shares.amounts().getOrDefault(List.of(given.get(k)), 0.0) > 0) {
        all.add(given.get(k));
      }
    }
    return all.size() == own.levels().size() ? own : own.withLevels(all, false);
  }

  /** Says whether one margin has the levels of all these variables. */
  public boolean hasLevels(Collection<String> variables) {
    return !holding(variables).isEmpty();
  }

  /** Returns the levels of a variable that have a share above zero. */
  public List<String> levelsWithPeople(String variable) {
    return holding(List.of(variable)).stream()
        .limit(1)
        .flatMap(margin -> margin.sharesOf(List.of(variable)).amounts().entrySet().stream())
        .filter(cell -> cell.getValue() > 0)
        .map(cell -> cell.getKey().get(0))
        .toList();
  }

  /** Says whether the mean of a variable or a column is given. */
  public boolean hasMean(String name) {
    return means.containsKey(name);
  }

  /** Warns of margins that have none of the variables and columns that the models use. */
  public void warnUnused(Set<String> used, Run run) {
    List<String> unused =
        terms().stream()
            .filter(term -> term.stream().noneMatch(used::contains))
            .map(term -> String.join(":", term))
            .toList();
    if (!unused.isEmpty()) {
      run.warn(
          "unused_margin",
          "`pop_margins` has %s, which no formula uses, so the estimates are not adjusted for it."
              + " Add it to a formula, or remove it from the margins.",
          unused);
    }
  }

  MarginLevels levels(String variable, Frame frame) {
    Set<String> given = new LinkedHashSet<>();
    holding(List.of(variable)).forEach(margin -> given.addAll(margin.levels(variable)));
    return MarginLevels.of(variable, given, frame);
  }

  /** Returns the margins that have all these variables, the widest first. */
  List<Margin> holding(Collection<String> variables) {
    List<Margin> found =
        withGroups()
            .flatMap(own -> own.margins.stream())
            .collect(Collectors.toCollection(ArrayList::new));
    found.removeIf(margin -> !margin.variables().containsAll(variables));
    found.sort((a, b) -> b.variables().size() - a.variables().size());
    return found;
  }

  @Override
  public String toString() {
    List<String> shown = new ArrayList<>();
    for (Margin margin : margins) {
      String name = margin.name() + " ";
      margin.amounts().forEach((cell, a) -> shown.add(name + String.join(":", cell) + "=" + a));
    }
    means.forEach((name, mean) -> shown.add(name + "=" + mean));
    groups.forEach((label, own) -> shown.add(groupedBy + "=" + label + " " + own));
    return "{" + String.join(", ", shown) + "}";
  }
}
