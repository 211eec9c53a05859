package org.nonprobj.internal.options;

import org.jspecify.annotations.Nullable;
import org.nonprobj.Warning;

/** A warning whose options are still data. */
public record Notice(String code, Message message) {
  /** Fills the template of a {@link Message}. */
  public static Notice of(String code, String template, @Nullable Object... values) {
    return new Notice(code, Message.of(template, values));
  }

  /** Returns the warning as Java and R show it. */
  public Warning warning() {
    return new Warning(code, message.toString());
  }
}
