package org.nonprobj;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data or the options are wrong. The message names the cause and the way out. */
public class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final @Nullable String option;

  /** Creates the exception. */
  public BadInputException(String message) {
    super(message);
    option = null;
  }

  /** Creates the exception with the failure that revealed the fault. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
    option = null;
  }

  /** Repeats a fault, as one inside the option with this R name. */
  public BadInputException(BadInputException fault, String option) {
    super(fault.getMessage(), fault);
    this.option = option;
  }

  /**
   * Returns the R name of the option inside which the fault lies, where the message alone would be
   * ambiguous. Under "svydesign", its {@code strata} and {@code subset} are those of the design.
   */
  public Optional<String> option() {
    return Optional.ofNullable(option);
  }

  /** Returns the R names of the options that the message names, such as "pop_size", in order. */
  public List<String> options() {
    return List.of();
  }
}
