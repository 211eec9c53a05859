package org.nonprobj;

/** The input is well formed, but a model has no solution on it or did not converge. */
public class EstimationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. */
  public EstimationException(String message) {
    super(message);
  }
}
