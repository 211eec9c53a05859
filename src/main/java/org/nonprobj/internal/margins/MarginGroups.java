package org.nonprobj.internal.margins;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Frame;

/**
 * Gives each group of a sample its margins: those for all groups, those of its own rows of the
 * table, and its slice of any crossing with the groups' variables. All come as shares.
 */
public final class MarginGroups {
  private final Margins margins;
  private final List<String> variables;

  /** The margins for all that have the groups' variables. */
  private final List<Margin> crossed = new ArrayList<>();

  /** The crossing that gives the groups' shares, if one does. */
  private final @Nullable Margin shares;

  private final Map<String, MarginLevels> levels = new HashMap<>();
  private final Map<List<String>, Integer> codes = new HashMap<>();

  /** Takes margins in the spelling of the sample, which has these variables. */
  public MarginGroups(Margins margins, List<String> variables, Frame sample) {
    this.margins = margins;
    this.variables = variables;

    if (!margins.groups().isEmpty() && !variables.equals(List.of(margins.groupedBy()))) {
      throw margins.ungrouped();
    }
    for (Margin margin : margins.margins()) {
      if (margin.variables().containsAll(variables)) {
        crossed.add(margin);
      } else if (!Collections.disjoint(margin.variables(), variables)) {
        throw partly("`pop_margins`", variables);
      }
    }
    Map<List<String>, Double> sizes = new LinkedHashMap<>();
    margins
        .groups()
        .forEach((label, own) -> own.counts().ifPresent(c -> sizes.put(List.of(label), c.total())));
    if (!sizes.isEmpty() && sizes.size() < margins.groups().size()) {
      throw badInput(
          "`pop_margins` has counts where '%s' is %s, but shares in the other groups. Give counts"
              + " in all, or shares in all.",
          margins.groupedBy(), sizes.keySet().stream().map(cell -> cell.get(0)).toList());
    }
    shares =
        Stream.concat(
                crossed.stream().filter(margin -> !isConditional(margin)),
                Stream.of(new Margin(variables, sizes)).filter(margin -> !sizes.isEmpty()))
            .findFirst()
            .orElse(null);
    for (String variable :
        crossed.isEmpty() && margins.groups().isEmpty() ? List.<String>of() : variables) {
      Set<String> given = new LinkedHashSet<>(margins.groups().keySet());
      crossed.forEach(margin -> given.addAll(margin.levels(variable)));
      levels.put(variable, MarginLevels.of(variable, given, sample));
    }
  }

  /** Returns the error for a reference that has only some of the groups' variables. */
  public static BadInputException partly(String reference, List<String> variables) {
    return badInput(
        "`within` has %s, and %s has only some of them. Give it all of them, or make one column"
            + " of the groups in both.",
        variables, Message.of(reference));
  }

  // Percentages within each group say nothing of the groups' sizes.
  private boolean isConditional(Margin margin) {
    return margin.variables().size() > variables.size()
        && !margin.proportions()
        && margin.sharesOf(variables).amounts().values().stream()
            .allMatch(share -> Margin.isWhole(share * margin.total()));
  }

  /** Says whether the margins tell the groups apart. */
  public boolean areOwn() {
    return !levels.isEmpty();
  }

  /** Says whether they give each group's share of the population. */
  public boolean giveShares() {
    return shares != null;
  }

  /** Returns those that give the size of the whole population, if any do. */
  public Margins ofWhole() {
    return new Margins(
        Stream.concat(
                Stream.ofNullable(shares),
                margins.margins().stream().filter(m -> !crossed.contains(m)))
            .toList(),
        Map.of());
  }

  /** Returns the share of the population in the group of a row of the sample. */
  public double share(int row) {
    Margin all = Objects.requireNonNull(shares);
    return slice(all, row).total() / all.total();
  }

  /** Returns the groups that have a part of the population, and none of these rows. */
  public List<String> unsampled(int[] rows) {
    Margin all = Objects.requireNonNull(shares).sharesOf(variables);
    return all.amounts().keySet().stream()
        .filter(cell -> all.amounts().getOrDefault(cell, 0.0) > 0)
        .filter(cell -> IntStream.of(rows).noneMatch(row -> holds(all, cell, row)))
        .map(cell -> String.join(":", cell))
        .toList();
  }

  /** Returns the margins of the group of a row of the sample. */
  public Margins of(int row) {
    List<Margin> own = new ArrayList<>();
    for (Margin margin : margins.margins()) {
      own.add(crossed.contains(margin) ? slice(margin, row) : margin);
    }
    Map<String, Double> means = new LinkedHashMap<>(margins.means());
    if (!margins.groups().isEmpty()) {
      List<String> labels = List.copyOf(margins.groups().keySet());
      List<String> found =
          labels.stream().filter(label -> holds(margins.groupedBy(), label, row)).toList();
      if (found.size() != 1) {
        throw found.isEmpty()
            ? omitted(labels)
            : Margins.repeated(margins.groupedBy(), found.get(0));
      }
      Margins given = Objects.requireNonNull(margins.groups().get(found.get(0)));
      own.addAll(given.margins());
      means.putAll(given.means());
    }
    own.removeIf(margin -> margin.variables().isEmpty());
    own.replaceAll(margin -> margin.sharesOf(margin.variables()));
    return new Margins(own, means);
  }

  private Margin slice(Margin margin, int row) {
    List<String> rest = margin.variables().stream().filter(v -> !variables.contains(v)).toList();
    Map<List<String>, Double> amounts = new LinkedHashMap<>();
    margin
        .amounts()
        .forEach(
            (cell, amount) -> {
              if (holds(margin, cell, row)) {
                List<String> own =
                    rest.stream().map(margin.variables()::indexOf).map(cell::get).toList();
                amounts.merge(own, amount, Double::sum);
              }
            });
    Margin slice = new Margin(rest, amounts);
    if (slice.total() == 0) {
      throw omitted(margin.sharesOf(variables).labels());
    }
    return slice;
  }

  private static BadInputException omitted(List<String> known) {
    return badInput(
        "`pop_margins` gives this group no amounts. It has %s. Add the group, spell it the same way"
            + " in both, or leave its rows out with `subset`.",
        known);
  }

  private boolean holds(Margin margin, List<String> cell, int row) {
    return variables.stream().allMatch(v -> holds(v, cell.get(margin.variables().indexOf(v)), row));
  }

  private boolean holds(String variable, String level, int row) {
    int code =
        codes.computeIfAbsent(
            List.of(variable, level),
            key -> Objects.requireNonNull(levels.get(variable)).codes(List.of(level))[0]);
    return code == Objects.requireNonNull(levels.get(variable)).column().codes()[row];
  }
}
