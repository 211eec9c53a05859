package org.nonprobj.cli;

import java.util.List;

/** {@code nonprobj estimate}: the means of a non-probability sample's targets. */
record EstimateCommand(Backend backend) implements Command {
  @Override
  public String name() {
    return "estimate";
  }

  @Override
  public List<String> description() {
    return List.of(
        "Estimate population means from a non-probability sample and a survey or totals.",
        "--selection with --target weights the sample, --outcome imputes the survey, and"
            + " --selection with --outcome is doubly robust.",
        "",
        "  nonprobj estimate --data panel.csv --survey survey.csv --weights weight \\",
        "      --selection '~ region + size' --outcome 'wage ~ region + size'");
  }

  @Override
  public List<Flag.Section> sections() {
    return FitFlags.all();
  }

  @Override
  public Output run(Invocation call, Outputs outputs, Terminal terminal) {
    return new Fit(call, outputs, terminal).run(backend, margins -> call);
  }
}
