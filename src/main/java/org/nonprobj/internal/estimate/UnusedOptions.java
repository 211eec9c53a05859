package org.nonprobj.internal.estimate;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.EstMethod;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.PmmKChoice;
import org.nonprobj.RepType;
import org.nonprobj.VarMethod;
import org.nonprobj.internal.numeric.Run;
import org.nonprobj.internal.options.OptionValues;
import org.nonprobj.internal.problem.Problem;
import org.nonprobj.internal.problem.Settings;
import org.nonprobj.internal.problem.Target;

/** Warns of options that were changed from their defaults but play no part in this fit. */
final class UnusedOptions {
  private static final Set<String> OF_SELECTION =
      Set.of("penalty", "a_SCAD", "a_MCP", "lambda", "lambda_min", "nlambda", "nfolds");

  private final Set<String> unused = new LinkedHashSet<>();

  private UnusedOptions() {}

  static void warn(Problem problem, Run run) {
    UnusedOptions options = new UnusedOptions();
    options.ofPropensity(problem);
    options.ofOutcome(problem);
    options.ofInference(problem);
    if (!options.unused.isEmpty()) {
      run.warn(
          "unused_options",
          "This estimator does not use %s. Remove what is not needed, or set the option that it"
              + " belongs to (`selection`, `outcome`, `est_method`, `method_outcome`, `var_method`"
              + " or `vars_selection`).",
          options.unused.stream().map(name -> "`" + name + "`").collect(Collectors.joining(", ")));
    }
  }

  private void ofPropensity(Problem problem) {
    Settings settings = problem.settings();
    boolean fitted = problem.selection() != null;
    boolean selecting = settings.inference().varsSelection();
    boolean totals = problem.reference().design() == null;
    Set<String> changed =
        OptionValues.changed(settings.selection().asMap(), ControlSel.defaults().asMap());
    add(changed, fitted, Set.of("est_method"));
    add(
        changed,
        fitted && !totals && settings.selection().estMethod() == EstMethod.GEE,
        Set.of("gee_h_fun"));
    add(changed, fitted && selecting, OF_SELECTION);
    addIf((!fitted || settings.raking()) && settings.link() != Link.LOGIT, "method_selection");
    addIf(settings.startSelection() != null && (!fitted || selecting), "start_selection");
  }

  private void ofOutcome(Problem problem) {
    Settings settings = problem.settings();
    boolean fitted = !problem.outcomes().isEmpty();
    boolean selecting = settings.inference().varsSelection();
    boolean pmm = fitted && settings.method() == OutcomeMethod.PMM;
    boolean glm = fitted && settings.outcomeIsGlm();
    Set<String> changed =
        OptionValues.changed(settings.outcome().asMap(), ControlOut.defaults().asMap());
    add(changed, matching(problem), Set.of("k", "ties", "pmm_weights"));
    add(changed, pmm, Set.of("pmm_match_type", "pmm_k_choice", "pmm_reg_engine"));
    add(changed, pmm && settings.outcome().pmmKChoice() == PmmKChoice.MIN_VAR, Set.of("pmm_k_max"));
    add(changed, fitted && settings.method() == OutcomeMethod.NN, Set.of("nn_adjust"));
    boolean multilevel = fitted && !problem.outcomes().get(0).groups().isEmpty();
    add(changed, multilevel, Set.of("sd_prior"));
    if (settings.learner() != null) {
      changed.remove("nfolds");
    }
    add(changed, fitted && selecting, OF_SELECTION);
    addIf(!fitted && settings.method() != OutcomeMethod.GLM, "method_outcome");
    addIf(
        settings.startOutcome() != null
            && (!glm
                || selecting
                || multilevel
                || settings.learner() != null
                || (settings.family() == Family.BINOMIAL
                    && problem.targets().stream().anyMatch(Target::categorical))),
        "start_outcome");
  }

  private void ofInference(Problem problem) {
    ControlInf control = problem.settings().inference();
    boolean bootstrap = control.varMethod() == VarMethod.BOOTSTRAP;
    boolean doublyRobust = problem.selection() != null && !problem.outcomes().isEmpty();
    Set<String> changed = OptionValues.changed(control.asMap(), ControlInf.defaults().asMap());
    boolean replicated = bootstrap || problem.settings().replicates() > 0;
    add(changed, bootstrap, Set.of("num_boot"));
    add(changed, replicated && problem.reference().sampled(), Set.of("rep_type"));
    add(changed, replicated && control.repType() == RepType.FAY, Set.of("fay_rho"));
    add(changed, doublyRobust, Set.of("bias_correction"));
    add(changed, doublyRobust, Set.of("vars_combine"));
    add(changed, control.totalError(), Set.of("benchmarks"));
    add(changed, matching(problem) && !bootstrap, Set.of("nn_exact_se"));
  }

  private static boolean matching(Problem problem) {
    OutcomeMethod method = problem.settings().method();
    return !problem.outcomes().isEmpty()
        && (method == OutcomeMethod.NN || method == OutcomeMethod.PMM);
  }

  private void add(Set<String> changed, boolean used, Set<String> names) {
    changed.forEach(name -> addIf(!used && names.contains(name), name));
  }

  private void addIf(boolean idle, String name) {
    if (idle) {
      unused.add(name);
    }
  }
}
