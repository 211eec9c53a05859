package org.nonprobj;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.options.OptionValues;

/** What the three sets of options have in common. */
abstract class Control {
  final OptionValues values;

  Control(OptionValues values) {
    this.values = values;
  }

  /** Returns every option by its R name, as text that {@code with} reads back. */
  public Map<String, String> asMap() {
    return values.asMap();
  }

  /** Returns the R names of the options that differ from their defaults, in order. */
  public List<String> changed() {
    return values.changed();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Control that && asMap().equals(that.asMap());
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + asMap();
  }
}
