package org.nonprobj;

import java.util.Locale;

/** How predictive mean matching chooses k. */
public enum PmmKChoice {
  /** It takes {@link ControlOut#k()}. */
  NONE,
  /** It takes the smallest k of least variance plus squared matching bias. */
  MIN_VAR;

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
