package org.nonprobj.internal.numeric;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed on first use and then kept. */
public final class Lazy<T> {
  private @Nullable T value;

  /** Returns the value, computing it if no call has. */
  public synchronized T get(Supplier<T> compute) {
    if (value == null) {
      value = compute.get();
    }
    return value;
  }
}
