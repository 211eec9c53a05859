package org.nonprobj.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.nonprobj.Table;
import org.nonprobj.internal.access.Internals;
import org.nonprobj.internal.margins.MarginSheet;
import org.nonprobj.internal.margins.MarginTable;
import org.nonprobj.internal.margins.Margins;

/** What the files of {@code --margins} hold. They are read before the sample. */
record MarginFlags(Table table, Margins margins) {
  static Optional<MarginFlags> read(Invocation call, Inputs inputs, Set<String> within) {
    if (!call.has("margins")) {
      return Optional.empty();
    }
    List<MarginSheet> sheets =
        IntStream.range(0, call.all("margins").size())
            .mapToObj(inputs::margins)
            .flatMap(List::stream)
            .toList();
    MarginTable all = new MarginTable(sheets, name -> false, within);
    return Optional.of(new MarginFlags(Internals.table(all.frame()), all.margins()));
  }

  /** Returns the formula of every margin, in the spelling of the sample once that is read. */
  String formula(Table sample) {
    return margins.formula(Internals.frame(sample));
  }

  /** Returns the further columns to read: all of them, where a variable goes by its levels. */
  Set<String> columns() {
    return margins.lacksName() ? Set.of(".") : Set.of();
  }
}
