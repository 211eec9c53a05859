package org.nonprobj;

/** What matching does with donors tied at the k-th distance. */
public enum Ties {
  /** Draws among them uniformly, from the seed. */
  RANDOM("random"),
  /** Shares the remaining weight equally: the expected value of the random rule. */
  AVERAGE("average");

  private final String label;

  Ties(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
