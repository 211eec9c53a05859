package org.nonprobj.internal.options;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.EstimationException;

/** Makes the library's exceptions from the templates of {@link Message}, and keeps the message. */
public final class Faults {
  private Faults() {}

  /** Returns the error for wrong data or options. */
  public static BadInputException badInput(String template, @Nullable Object... values) {
    return new BadInput(Message.of(template, values));
  }

  /** Returns that error with the failure that revealed it. */
  public static BadInputException badInput(
      Throwable cause, String template, @Nullable Object... values) {
    BadInputException fault = badInput(template, values);
    fault.initCause(cause);
    return fault;
  }

  /** Repeats a fault, as one among the options that another option holds. */
  public static BadInputException inside(String option, BadInputException fault) {
    return new BadInput(fault, option);
  }

  /** Returns the error for a model that has no solution. */
  public static EstimationException estimationError(String template, @Nullable Object... values) {
    return new FailedEstimation(Message.of(template, values));
  }

  /** Returns the message of any failure. */
  public static Message messageOf(Throwable failure) {
    if (failure instanceof BadInput fault) {
      return fault.message;
    }
    return failure instanceof FailedEstimation fault
        ? fault.message
        : Message.of("%s", failure.getMessage());
  }

  private static final class BadInput extends BadInputException {
    private static final long serialVersionUID = 1;
    private final Message message;

    BadInput(Message message) {
      super(message.toString());
      this.message = message;
    }

    BadInput(BadInputException fault, String holder) {
      super(fault, holder);
      message = messageOf(fault).inside(holder);
    }

    @Override
    public List<String> options() {
      return message.options();
    }
  }

  private static final class FailedEstimation extends EstimationException {
    private static final long serialVersionUID = 1;
    private final Message message;

    FailedEstimation(Message message) {
      super(message.toString());
      this.message = message;
    }
  }
}
