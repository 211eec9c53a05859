package org.nonprobj.internal.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.nonprobj.Diagnostics;
import org.nonprobj.Diagnostics.Balance;
import org.nonprobj.Distribution;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.numeric.Vectors;
import org.nonprobj.internal.problem.GroupWeights;
import org.nonprobj.internal.problem.Groups;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Weighting;

/** The diagnostics of groups that were each raked by themselves, which warn group by group. */
record GroupDiagnostics(Diagnostics diagnostics, List<Distribution> distributions) {

  /** Takes the figures on the weights' spread from those of the pooled weights. */
  static GroupDiagnostics of(GroupWeights weighting, Diagnostics pooled, Run run) {
    Groups groups = weighting.groups();
    Run raised = run.aside();
    List<GroupDiagnostics> each =
        groups.map(
            (group, own) -> {
              Problem problem = group.problem();
              Weighting part = weighting.parts().get(groups.all().indexOf(group));
              Diagnoser diagnoser = new Diagnoser(problem, own);
              Diagnoser.Spread spread = Diagnoser.Spread.of(problem, part, own);
              Diagnostics found =
                  diagnoser.diagnose(part, spread, part.referencePropensities(own), 1);
              return new GroupDiagnostics(found, diagnoser.distributions());
            },
            raised);
    raised.notices().forEach(run::warn);
    List<Balance> balance = new ArrayList<>();
    double uncovered = 0;
    for (int g = 0; g < each.size(); g++) {
      uncovered = Math.max(uncovered, each.get(g).diagnostics.uncoveredShare());
      for (Balance b : each.get(g).diagnostics.balance()) {
        String column = groups.naming(groups.all().get(g), b.column());
        balance.add(
            new Balance(
                column,
                b.sampleMean(),
                b.weightedMean(),
                b.referenceMean(),
                b.before(),
                b.after()));
      }
    }
    return new GroupDiagnostics(
        new Diagnostics(
            pooled.effectiveSize(),
            pooled.largestWeight(),
            pooled.largestWeightShare(),
            uncovered,
            balance,
            raised.warnings()),
        mixed(groups, each, run));
  }

  /** Returns each variable's distribution over the groups that were raked on it. */
  private static List<Distribution> mixed(Groups groups, List<GroupDiagnostics> each, Run run) {
    Map<String, Map<String, double[]>> sums = new LinkedHashMap<>();
    Map<String, double[]> sizes = new HashMap<>();
    for (int g = 0; g < each.size(); g++) {
      Groups.Group group = groups.all().get(g);
      double[] size = {group.problem().tally(run).size(), group.share(), group.share()};
      Set<String> seen = new HashSet<>();
      for (Distribution d : each.get(g).distributions) {
        if (seen.add(d.variable())) {
          Vectors.addTo(sizes.computeIfAbsent(d.variable(), v -> new double[3]), 1, size);
        }
        Vectors.addTo(
            sums.computeIfAbsent(d.variable(), v -> new LinkedHashMap<>())
                .computeIfAbsent(d.level(), level -> new double[3]),
            1,
            Vectors.times(size, new double[] {d.sample(), d.weighted(), d.reference()}));
      }
    }
    List<Distribution> mixed = new ArrayList<>();
    sums.forEach(
        (variable, levels) -> {
          double[] size = Objects.requireNonNull(sizes.get(variable));
          levels.forEach(
              (level, sum) ->
                  mixed.add(
                      new Distribution(
                          variable, level, sum[0] / size[0], sum[1] / size[1], sum[2] / size[2])));
        });
    return mixed;
  }
}
