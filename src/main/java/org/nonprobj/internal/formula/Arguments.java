package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nonprobj.BadInputException;

/** The arguments of a call, matched to a function's parameters by name and then by position. */
final class Arguments {
  private final Expr.Call call;
  private final Map<String, Expr> matched = new HashMap<>();

  /**
   * Matches the arguments. Only the first {@code positional} parameters may go unnamed.
   *
   * @param signature the parameters' names, such as "x, base"
   */
  Arguments(Expr.Call call, int positional, String signature) {
    this.call = call;
    List<String> parameters = List.of(signature.split(", "));
    List<String> free = new ArrayList<>(parameters.subList(0, positional));
    free.removeAll(call.tags());
    for (int k = 0; k < call.parts().size(); k++) {
      String tag = call.tags().get(k);
      String name = tag.isEmpty() && !free.isEmpty() ? free.remove(0) : tag;
      if (!parameters.contains(name) || matched.put(name, call.parts().get(k)) != null) {
        throw error("outside R, " + call.function() + " takes only the arguments " + signature);
      }
    }
  }

  boolean has(String name) {
    return matched.containsKey(name);
  }

  Expr get(String name) {
    Expr argument = matched.get(name);
    if (argument == null) {
      throw error("the argument " + name + " is missing");
    }
    return argument;
  }

  boolean flag(String name, boolean fallback) {
    String text = has(name) ? get(name).text() : fallback ? "T" : "F";
    if (!text.matches("TRUE|FALSE|T|F")) {
      throw error(name + " must be TRUE or FALSE");
    }
    return text.startsWith("T");
  }

  BadInputException error(String problem) {
    return badInput("In '%s', %s.", call.text(), problem);
  }
}
