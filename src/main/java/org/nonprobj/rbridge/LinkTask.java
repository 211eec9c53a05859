package org.nonprobj.rbridge;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.nonprobj.Link;
import org.nonprobj.Methods;
import org.nonprobj.PropensityFunctions;
import org.nonprobj.internal.options.Option;

/** The functions of a link that {@code method_ps} offers, by their names there. */
final class LinkTask {
  private LinkTask() {}

  /** The task that applies one of them to each value. */
  static void apply(Job job) {
    Values in = job.inputs;
    DoubleUnaryOperator function = named(in.text("link"), in.text("name"));
    job.results.put("values", Arrays.stream(in.doubles("values")).map(function).toArray());
  }

  private static DoubleUnaryOperator named(String linkName, String function) {
    PropensityFunctions link =
        Methods.ps(Option.choice("link", List.of(Link.values()), "").parse(linkName));
    return switch (function) {
      case "make_link" -> link::link;
      case "make_link_der" -> link::linkDer;
      case "make_link_inv" -> link::linkInv;
      case "make_link_inv_der" -> link::linkInvDer;
      case "make_link_inv_rev" -> link::linkInvRev;
      case "make_link_inv_rev_der" -> link::linkInvRevDer;
      default -> throw new IllegalArgumentException(function);
    };
  }
}
