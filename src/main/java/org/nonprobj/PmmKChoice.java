package org.nonprobj;

/** How predictive mean matching chooses k. */
public enum PmmKChoice {
  /** It takes {@link ControlOut#k()}. */
  NONE("none"),
  /** It takes the smallest k of least variance plus squared matching bias. */
  MIN_VAR("min_var");

  private final String label;

  PmmKChoice(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
