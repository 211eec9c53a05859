package org.nonprobj.internal.problem;

import static org.nonprobj.internal.options.Faults.badInput;
import static org.nonprobj.internal.options.Faults.estimationError;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;
import org.nonprobj.Warning;
import org.nonprobj.internal.matrix.Block;
import org.nonprobj.internal.matrix.Sample;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.options.Notice;

/**
 * The samples in one table that are each weighted by themselves: waves, countries or vendors.
 *
 * @param name their variables, such as "wave"
 * @param nested the breakdowns in which each domain lies inside one group
 */
public record Groups(String name, List<Group> all, Shares shares, BitSet nested) {
  /** Of many warnings of one kind, so many are spelled out. */
  private static final int SPELLED_OUT = 3;

  /** What gives each group its share of the pooled weights. */
  public enum Shares {
    /** Its rows: each group is a sample of the whole population. */
    ROWS,
    /** The margins. */
    KNOWN,
    /** The weight of its rows in the first survey. */
    SURVEY
  }

  /**
   * One group.
   *
   * @param rows its positions among the rows in use
   * @param problem its own rows, model and reference, with no targets and no domains
   * @param share of the pooled weights
   */
  public record Group(String label, int[] rows, Problem problem, double share) {
    /** Returns its problem with the targets and the domains that its rows have in the whole. */
    public Problem in(Problem whole) {
      List<Target> targets =
          whole.targets().stream().map(t -> t.with(Vectors.gather(t.values(), rows))).toList();
      Block own =
          problem
              .sample()
              .rows()
              .withTargets(targets.stream().map(Target::values).toList())
              .withDomains(
                  whole.sample().rows().domains().stream()
                      .map(codes -> Vectors.gather(codes, rows))
                      .toList());
      return problem.withTargets(targets, Sample.of(own));
    }
  }

  /** Works on each group, as {@link #map(String, List, BiFunction, Run)} does. */
  public <T> List<T> map(BiFunction<Group, Run, T> work, Run run) {
    List<String> labels = all.stream().map(Group::label).toList();
    return map(name, labels, (g, own) -> work.apply(all.get(g), own), run);
  }

  /** Works on each of some groups in turn, and names the group in each error and warning. */
  public static <T> List<T> map(
      String name, List<String> labels, BiFunction<Integer, Run, T> work, Run run) {
    List<T> done = new ArrayList<>();
    Map<String, RuntimeException> failed = new LinkedHashMap<>();
    Map<Warning, Raised> raised = new LinkedHashMap<>();
    for (int g = 0; g < labels.size(); g++) {
      Run own = run.aside();
      try {
        done.add(work.apply(g, own));
      } catch (BadInputException | EstimationException e) {
        failed.put(labels.get(g), e);
      }
      for (Notice notice : own.notices()) {
        raised
            .computeIfAbsent(notice.warning(), same -> new Raised(notice, new ArrayList<>()))
            .groups
            .add(labels.get(g));
      }
    }
    if (!failed.isEmpty()) {
      throw firstOf(name, failed);
    }
    raised.values().stream()
        .collect(
            Collectors.groupingBy(r -> r.notice.code(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(alike -> warn(name, labels.size(), alike, run));
    return done;
  }

  private record Raised(Notice notice, List<String> groups) {}

  private static RuntimeException firstOf(String name, Map<String, RuntimeException> failed) {
    List<String> labels = List.copyOf(failed.keySet());
    RuntimeException first = failed.values().iterator().next();
    return labels.size() == 1
        ? named(name, labels.get(0), first)
        : named(
            name,
            labels.get(0),
            first,
            Message.of(" Other groups fail too: %s.", labels.subList(1, labels.size())));
  }

  /** Returns a fault again, with the group that it is in. */
  public static RuntimeException named(String name, String label, RuntimeException fault) {
    return named(name, label, fault, Message.NONE);
  }

  private static RuntimeException named(
      String name, String label, RuntimeException fault, Message more) {
    Message message =
        Message.of("Where '%s' is '%s': %s%s", name, label, Faults.messageOf(fault), more);
    return fault instanceof BadInputException
        ? badInput(fault, "%s", message)
        : estimationError("%s", message);
  }

  private static void warn(String name, int groups, List<Raised> alike, Run run) {
    String code = alike.get(0).notice.code();
    List<Raised> own = new ArrayList<>();
    for (Raised each : alike) {
      if (each.groups.size() == groups) {
        run.warn(each.notice);
      } else {
        own.add(each);
      }
    }
    for (Raised each : own.subList(0, Math.min(SPELLED_OUT, own.size()))) {
      run.warn(code, "Where '%s' is %s: %s", name, each.groups, each.notice.message());
    }
    List<String> rest =
        own.stream().skip(SPELLED_OUT).flatMap(each -> each.groups.stream()).distinct().toList();
    if (!rest.isEmpty()) {
      run.warn(
          code,
          "There are warnings of the same kind where '%s' is %s. To read those of one group, pick"
              + " it with `subset`.",
          name,
          rest);
    }
  }

  /** Returns the same groups with other problems. */
  public Groups with(List<Problem> problems) {
    List<Group> others = new ArrayList<>();
    all.forEach(g -> others.add(new Group(g.label, g.rows, problems.get(others.size()), g.share)));
    return new Groups(name, others, shares, nested);
  }

  /** Returns the name of something that one group has, as in "wave=2: ageOld". */
  public String naming(Group group, String own) {
    return name + "=" + group.label + ": " + own;
  }

  /** Puts each group's values on its rows of the whole. */
  public double[] onRows(IntFunction<double[]> ofGroup) {
    double[] values = new double[all.stream().mapToInt(group -> group.rows.length).sum()];
    for (int g = 0; g < all.size(); g++) {
      int[] rows = all.get(g).rows;
      double[] own = ofGroup.apply(g);
      for (int i = 0; i < rows.length; i++) {
        values[rows[i]] = own[i];
      }
    }
    return values;
  }
}
