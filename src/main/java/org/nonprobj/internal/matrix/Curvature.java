package org.nonprobj.internal.matrix;

/** How much of Σ v·xx' a pass computes. */
public enum Curvature {
  NONE,
  /** The diagonal and the intercept's row, which cost about as much as the score. */
  DIAGONAL,
  FULL
}
