package org.nonprobj;

/** The data or the options are wrong. The message names the cause and the way out. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates the exception with the failure that revealed the fault. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
