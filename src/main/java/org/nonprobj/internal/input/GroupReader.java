package org.nonprobj.internal.input;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.formula.Expr;
import org.nonprobj.internal.formula.Formula;
import org.nonprobj.internal.formula.GroupCoding;
import org.nonprobj.internal.formula.Samples;
import org.nonprobj.internal.formula.WeightedRows;
import org.nonprobj.internal.margins.MarginGroups;
import org.nonprobj.internal.margins.Margins;
import org.nonprobj.internal.matrix.MatrixBuilder;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.numeric.Buckets;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.Domains;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Model;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Reference;
import org.nonprobj.internal.survey.Design;
import org.nonprobj.internal.survey.PartOfDesign;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/**
 * Reads {@code within}. Each group becomes the request that would weight it alone, and the whole
 * keeps the targets, the domains and the surveys' variance.
 */
final class GroupReader {
  /** The most groups in one fit. */
  private static final int MOST = 2000;

  private final Request request;
  private final Samples samples;
  private final List<Design> designs;
  private final Run run;
  private final List<String> variables;
  private final String name;
  private final List<String> labels = new ArrayList<>();
  private final List<int[]> rows = new ArrayList<>();
  private final int[] groupOfRow;
  private final @Nullable MarginGroups margins;

  /** For each survey, its rows' groups in a coding of its own; null where it has no groups. */
  private final List<@Nullable Domains> surveyed = new ArrayList<>();

  private final Groups.Shares source;

  /** Reads one group's request on its rows. */
  interface Alone {
    Problem read(Request request, Frame rows, double[] weights, Run run);
  }

  GroupReader(Request request, Samples samples, List<Design> designs, Run run) {
    this.request = request;
    this.samples = samples;
    this.designs = designs;
    this.run = run;
    Frame sample = samples.sample();
    Formula within = request.get(Request.WITHIN);
    List<Expr> named = within.variables(sample);
    if (!named.stream().allMatch(variable -> variable instanceof Expr.Name)) {
      throw badInput(
          "`within` takes bare columns, as in '~ wave', not %s.",
          named.stream().map(Expr::text).toList());
    }
    variables = named.stream().map(Expr::label).toList();
    int gap = RowFilter.union(RowFilter.gaps(named, sample)).nextSetBit(0);
    if (gap >= 0) {
      throw badInput(
          "`within` has no group for %s, which then cannot be weighted. Fill it in, or leave such"
              + " rows out with `subset`.",
          sample.place(gap));
    }
    Domains groups = GroupCoding.domains(within, Samples.of(sample), false, run).domains();
    name = groups.name();
    groupOfRow = groups.sampleCodes();
    labels.addAll(groups.labels());
    if (labels.size() > MOST) {
      throw badInput(
          "`within` makes %s groups, and the limit is %s. Group by a coarser column.",
          labels.size(), MOST);
    }
    Buckets sorted = Buckets.of(sample.rows(), labels.size(), row -> groupOfRow[row]);
    for (int g = 0; g < labels.size(); g++) {
      rows.add(Arrays.copyOfRange(sorted.items(), sorted.first()[g], sorted.first()[g + 1]));
    }
    Margins known = samples.margins();
    margins = known == null ? null : new MarginGroups(known, variables, sample);
    samples.surveys().forEach(survey -> surveyed.add(groupsIn(survey, within)));
    source =
        margins != null && margins.giveShares()
            ? Groups.Shares.KNOWN
            : !surveyed.isEmpty() && surveyed.get(0) != null
                ? Groups.Shares.SURVEY
                : Groups.Shares.ROWS;
  }

  /** Warns where waves are compared under weights that were fitted to all of them together. */
  static void warnOfPooledWaves(Formulas formulas, Frame sample, Run run) {
    Set<String> compared = formulas.waves(sample);
    compared.removeAll(Formula.columns(formulas.covariates(sample), sample));
    for (String column : compared) {
      run.warn(
          "pooled_waves",
          "The weights were fitted to all of '%s' together, so its groups may differ only in who"
              + " took part. To compare waves, rake each by itself with `within`.",
          column);
    }
  }

  private @Nullable Domains groupsIn(WeightedRows survey, Formula within) {
    long known = variables.stream().filter(survey::answers).count();
    if (known > 0 && known < variables.size()) {
      throw MarginGroups.partly("`svydesign`", variables);
    }
    return known == 0
        ? null
        : GroupCoding.domains(within, Samples.of(samples.sample(), survey), true, run).domains();
  }

  /** Returns the reference of the whole: its surveys and its size. */
  Reference reference(ReferenceReader references) {
    if (margins == null) {
      return references.reference();
    }
    long sampled =
        source == Groups.Shares.ROWS
            ? rows.stream().mapToInt(own -> own.length).max().orElse(0)
            : samples.rows();
    Double size =
        margins.ofWhole().popSize(request.find(Request.SIZE), !designs.isEmpty(), sampled, run);
    return Reference.of(designs, null, Map.of(), size);
  }

  /** Returns the model of the whole, which is an intercept. */
  Model model(Reference reference) {
    IntFunction<ModelMatrix> ones = count -> new MatrixBuilder(count).intercept().build();
    return reference.model(
        ones.apply(groupOfRow.length),
        designs.stream().map(design -> ones.apply(design.weights().length)).toList());
  }

  /** Reads each group of a problem that has this reference and model. */
  Groups groups(Problem whole, Formula selection, Alone alone) {
    boolean told =
        (margins != null && margins.areOwn()) || !surveyed.stream().allMatch(Objects::isNull);
    if (!told && !Collections.disjoint(selection.targetColumns(), variables)) {
      throw badInput(
          "`selection` uses '%s', but the reference has no levels of it. `within` already rakes"
              + " each group by itself, so leave it out of `selection`.",
          name);
    }
    double[] w = whole.caseWeights();
    Reference reference = whole.reference();
    List<Groups.Group> all =
        Groups.map(
            name,
            labels,
            (g, own) -> {
              double[] cases = Vectors.gather(w, rows.get(g));
              double share = share(g, Vectors.sum(cases) / Vectors.sum(w));
              double size = reference.size() * (source == Groups.Shares.ROWS ? 1 : share);
              Frame frame = samples.sample().selectRows(rows.get(g));
              Request single =
                  single(g, selection, frame, own)
                      .with(Request.SIZE, reference.infinite() ? reference.popSize() : size);
              Problem problem = alone.read(single, frame, cases, own);
              return new Groups.Group(labels.get(g), rows.get(g), problem, share);
            },
            run);
    warnOfSizes(told, !reference.infinite());
    BitSet nested = new BitSet();
    for (int b = 0; b < whole.breakdowns().size(); b++) {
      nested.set(b, isNested(whole.breakdowns().get(b)));
    }
    return new Groups(name, all, source, nested);
  }

  private double share(int g, double ofRows) {
    return switch (source) {
      case ROWS -> ofRows;
      case KNOWN -> Objects.requireNonNull(margins).share(rows.get(g)[0]);
      case SURVEY -> Vectors.sum(design(0, g).weights()) / Vectors.sum(designs.get(0).weights());
    };
  }

  /** Returns a survey's design, or its part in a group if it has groups. */
  private Design design(int survey, int g) {
    Domains groups = surveyed.get(survey);
    if (groups == null) {
      return designs.get(survey);
    }
    int code = groups.sampleCodes()[rows.get(g)[0]];
    int[] codes = Objects.requireNonNull(groups.referenceCodes());
    double[] inside = Vectors.of(codes.length, i -> codes[i] == code ? 1 : 0);
    if (Vectors.sum(inside) == 0) {
      throw badInput(
          "Nobody in %s is in this group. If its '%s' means something else, rename that column.",
          samples.surveys().get(survey).frame().description(), name);
    }
    return new PartOfDesign(designs.get(survey), inside);
  }

  /** Returns the request that weights one group alone. */
  private Request single(int g, Formula selection, Frame frame, Run own) {
    List<Survey> surveys = new ArrayList<>();
    for (Survey all : request.get(Request.SURVEYS)) {
      Design design = design(surveys.size(), g);
      surveys.add(
          new Survey(
              all.frame(), unused -> design, all.census(), all.outline(), all.description()));
    }
    Request single = request.with(Request.SURVEYS, surveys);
    Set<String> idle = new HashSet<>(variables);
    Margins mine = margins == null ? null : margins.of(rows.get(g)[0]);
    Formula.columns(selection.variables(frame), frame).stream()
        .filter(column -> isConstant(column, g, mine, frame))
        .forEach(idle::add);
    if (mine != null) {
      single = single.with(Request.MARGINS, mine);
      idle.addAll(lacking(mine, selection, frame, own));
    }
    return single.with(Request.SELECTION, selection.without(idle, frame));
  }

  /**
   * Says whether a group has one level in the sample and the population, as a country one region.
   */
  private boolean isConstant(String column, int g, @Nullable Margins own, Frame frame) {
    List<String> level =
        frame.stored(column) instanceof Column.Categorical text ? text.usedLevels() : List.of();
    if (level.size() != 1 || (own != null && own.hasLevels(List.of(column)))) {
      return own != null && level.size() == 1 && own.levelsWithPeople(column).equals(level);
    }
    int survey = samples.supplier(Set.of(column));
    Frame known = survey < 0 ? null : request.get(Request.SURVEYS).get(survey).frame();
    return known != null
        && known.has(column)
        && known
            .selectRows(Vectors.support(design(survey, g).weights()))
            .categories(column)
            .usedLevels()
            .equals(level);
  }

  /** Returns the columns of which other groups have margins, and this one has nothing. */
  private List<String> lacking(Margins own, Formula selection, Frame frame, Run warned) {
    Set<String> lacking = Formula.columns(selection.variables(frame), frame);
    lacking.retainAll(Objects.requireNonNull(samples.margins()).variables());
    lacking.removeAll(own.variables());
    lacking.removeAll(variables);
    lacking.removeIf(column -> samples.surveys().stream().anyMatch(s -> s.answers(column)));
    // A variable that is blank or constant in the group leaves nothing to adjust.
    List<String> varying =
        lacking.stream().filter(c -> frame.categories(c).usedLevels().size() > 1).toList();
    if (!varying.isEmpty()) {
      warned.warn(
          "group_lacks_margin",
          "`pop_margins` has %s for other groups alone, so this one is not adjusted for it, and"
              + " may differ from them for that reason. Add its margin, or leave it out of all.",
          varying);
    }
    return List.copyOf(lacking);
  }

  private void warnOfSizes(boolean own, boolean finite) {
    int[] firsts = rows.stream().mapToInt(some -> some[0]).toArray();
    Domains inSurvey = source == Groups.Shares.SURVEY ? surveyed.get(0) : null;
    List<String> unsampled = new ArrayList<>();
    if (inSurvey != null) {
      unsampled.addAll(inSurvey.labels());
      IntStream.of(firsts)
          .forEach(row -> unsampled.remove(inSurvey.labels().get(inSurvey.sampleCodes()[row])));
    } else if (margins != null && source == Groups.Shares.KNOWN) {
      unsampled.addAll(margins.unsampled(firsts));
    } else if (own && finite) {
      run.warn(
          "totals_of_each_group",
          "The reference does not give the size of each group of '%s', so each one's totals are"
              + " those of the whole population. That suits waves. For countries or regions, give"
              + " `pop_margins` as counts.",
          name);
    }
    if (source != Groups.Shares.ROWS && finite && name.matches(Formulas.LIKE_WAVES)) {
      run.warn(
          "totals_of_each_group",
          "The reference gives each group of '%s' a population of its own, so totals over all"
              + " groups count every person once for each. Read the totals group by group.",
          name);
    }
    if (!unsampled.isEmpty()) {
      run.warn(
          "unsampled_groups",
          "The reference has people where '%s' is %s, and the sample has none, so the estimates"
              + " are of the other groups alone. If that is meant, remove them from the reference.",
          name,
          unsampled);
    }
  }

  private boolean isNested(Domains breakdown) {
    int[] groupOfDomain = new int[breakdown.labels().size()];
    Arrays.fill(groupOfDomain, -1);
    int[] codes = breakdown.sampleCodes();
    for (int i = 0; i < codes.length; i++) {
      if (codes[i] >= 0) {
        if (groupOfDomain[codes[i]] >= 0 && groupOfDomain[codes[i]] != groupOfRow[i]) {
          return false;
        }
        groupOfDomain[codes[i]] = groupOfRow[i];
      }
    }
    return true;
  }
}
