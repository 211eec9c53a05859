package org.nonprobj.internal.plan;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.ControlInf;
import org.nonprobj.ControlOut;
import org.nonprobj.ControlSel;
import org.nonprobj.Family;
import org.nonprobj.Link;
import org.nonprobj.NaAction;
import org.nonprobj.OutcomeMethod;
import org.nonprobj.internal.options.Option;
import org.nonprobj.internal.options.OptionValues;

/** The options of a request that are no data and no formula. */
public class Settings {
  public static final Option<Link> LINK =
      Option.choice("method_selection", List.of(Link.values()), "");
  public static final Option<OutcomeMethod> METHOD =
      Option.choice("method_outcome", List.of(OutcomeMethod.values()), "");
  public static final Option<Family> FAMILY =
      Option.choice("family_outcome", List.of(Family.values()), "");
  public static final Option<NaAction> NA_ACTION =
      Option.choice("na_action", List.of(NaAction.values()), "");
  public static final Option<double[]> START_SELECTION = Option.object("start_selection", null);
  public static final Option<double[]> START_OUTCOME = Option.object("start_outcome", null);
  public static final Option<Integer> REPLICATES = Option.object("replicates", null);
  public static final Option<Boolean> SE = Option.flag("se", true, "");
  public static final Option<Boolean> VERBOSE = Option.flag("verbose", false, "");
  public static final Option<MatchingRequest> MATCHES =
      Option.object("nn_matches", MatchingRequest.NONE);
  public static final Option<ControlSel> SELECTION =
      Option.object("control_selection", ControlSel.defaults());
  public static final Option<ControlOut> OUTCOME =
      Option.object("control_outcome", ControlOut.defaults());
  public static final Option<ControlInf> INFERENCE =
      Option.object("control_inference", ControlInf.defaults());

  /** Those that a result records beside the controls. */
  public static final List<Option<?>> RECORDED =
      List.of(LINK, METHOD, FAMILY, NA_ACTION, START_SELECTION, START_OUTCOME, REPLICATES, SE);

  /** All of them. */
  public static final List<Option<?>> ALL =
      Stream.<Option<?>>concat(
              RECORDED.stream(), Stream.of(VERBOSE, MATCHES, SELECTION, OUTCOME, INFERENCE))
          .toList();

  final OptionValues values;

  Settings(OptionValues values) {
    this.values = values;
  }

  /** Returns the value of one of these options. */
  public <T> T get(Option<T> option) {
    return values.get(option);
  }

  /** Returns the value of one that may be absent. */
  public <T> @Nullable T find(Option<T> option) {
    return values.find(option);
  }

  /** Returns the options of the weighting. */
  public ControlSel selection() {
    return get(SELECTION);
  }

  /** Returns the options of the outcome model. */
  public ControlOut outcome() {
    return get(OUTCOME);
  }

  /** Returns the options of inference. */
  public ControlInf inference() {
    return get(INFERENCE);
  }

  /** Returns the family of the outcome model. */
  public Family family() {
    return get(FAMILY);
  }

  /** Says whether variances are estimated. */
  public boolean se() {
    return get(SE);
  }
}
