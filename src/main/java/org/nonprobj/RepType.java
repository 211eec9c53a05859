package org.nonprobj;

/** The survey's replicate weights, with the meanings of {@code survey::as.svrepdesign}. */
public enum RepType {
  /** Rao and Wu: n - 1 PSUs from each stratum. */
  SUBBOOTSTRAP("subbootstrap"),
  /** {@link #JKN} with strata, else {@link #JK1}. */
  AUTO("auto"),
  /** The delete-one jackknife without strata. */
  JK1("JK1"),
  /** The stratified jackknife. */
  JKN("JKn"),
  /** Balanced repeated replication. */
  BRR("BRR"),
  /** Canty and Davison. */
  BOOTSTRAP("bootstrap"),
  /** Preston's multistage rescaled bootstrap. */
  MRBBOOTSTRAP("mrbbootstrap"),
  /** BRR with the perturbation {@link ControlInf#fayRho()}. */
  FAY("Fay");

  private final String label;

  RepType(String label) {
    this.label = label;
  }

  /** Returns the spelling that R and the command line use. */
  @Override
  public String toString() {
    return label;
  }
}
