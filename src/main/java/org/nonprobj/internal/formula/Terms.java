package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.matrix.ModelMatrix;
import org.nonprobj.internal.table.Frame;

/**
 * The right side of a formula, expanded into terms in R's order. A term is the set of its
 * variables' positions.
 */
final class Terms implements Serializable {
  private static final long serialVersionUID = 1;
  static final int MOST_TERMS = ModelMatrix.MOST_COLUMNS;
  private static final int MOST_PRODUCTS = 2_000_000;

  private final String option;
  private final List<String> dot;
  private final List<List<Expr>> groups = new ArrayList<>();
  private final transient Frame frame;
  private final Map<String, Integer> positions = new HashMap<>();
  private final List<Expr> variables = new ArrayList<>();
  private final List<BitSet> terms;
  private final Set<BitSet> lookup;
  private boolean intercept = true;
  private int products;

  Terms(String option, Expr right, List<String> dot, Frame frame) {
    this.frame = frame;
    this.option = option;
    this.dot = dot;
    lookup = expand(right, true);
    terms = lookup.stream().sorted(Comparator.comparingInt(BitSet::cardinality)).toList();
  }

  boolean expandedOn(Frame other) {
    return other.equals(frame);
  }

  boolean hasIntercept() {
    return intercept;
  }

  List<BitSet> list() {
    return terms;
  }

  List<Expr> variables(BitSet term) {
    return term.stream().mapToObj(variables::get).toList();
  }

  /** Returns R's name for a term, such as "a:b". */
  String label(BitSet term) {
    return variables(term).stream().map(Expr::text).collect(Collectors.joining(":"));
  }

  /** Returns the variables of each random intercept. */
  List<List<Expr>> groups() {
    return groups;
  }

  /** Returns the variables that some term uses. */
  List<Expr> used() {
    return variables(union(terms));
  }

  /** R's marginality rule: contrasts serve when an earlier term holds the rest of this one. */
  boolean takesContrasts(int term, Expr variable) {
    BitSet rest = (BitSet) terms.get(term).clone();
    rest.clear(Objects.requireNonNull(positions.get(variable.text())));
    return rest.isEmpty()
        || lookup.contains(rest)
        || terms.subList(0, term).stream().anyMatch(earlier -> holds(earlier, rest));
  }

  private static boolean holds(BitSet term, BitSet part) {
    for (int v = part.nextSetBit(0); v >= 0; v = part.nextSetBit(v + 1)) {
      if (!term.get(v)) {
        return false;
      }
    }
    return true;
  }

  // `adding` is false inside what a minus removes, where 1 and 0 swap their meanings.
  private Set<BitSet> expand(Expr expr, boolean adding) {
    Set<BitSet> result = new LinkedHashSet<>();
    if (expr instanceof Expr.Group group) {
      return expand(group.inner(), adding);
    } else if (expr instanceof Expr.Literal literal) {
      if (!literal.text().matches("[01]L?")) {
        throw expr.refusal(option, "is not a term. Write names bare or between backticks");
      }
      intercept = literal.text().startsWith("1") == adding;
    } else if (expr instanceof Expr.Unary unary && !unary.operator().equals("!")) {
      boolean plus = unary.operator().equals("+");
      Set<BitSet> inner = expand(unary.operand(), plus == adding);
      return plus ? inner : result;
    } else if (expr instanceof Expr.Chain chain && isStructure(chain)) {
      return expandChain(chain, adding);
    } else if (RandomIntercepts.isTerm(expr, frame)) {
      for (List<Expr> group : RandomIntercepts.of(option, (Expr.Chain) expr)) {
        Predicate<List<Expr>> same = other -> spellings(other).equals(spellings(group));
        if (!adding) {
          groups.removeIf(same);
        } else if (groups.stream().noneMatch(same)) {
          groups.add(group);
        }
      }
    } else if (expr.equals(new Expr.Name("."))) {
      dot.forEach(name -> add(result, single(new Expr.Name(name))));
    } else {
      result.add(single(expr));
    }
    return result;
  }

  private static Set<String> spellings(List<Expr> variables) {
    return variables.stream().map(Expr::text).collect(Collectors.toSet());
  }

  private static boolean isStructure(Expr.Chain chain) {
    return Set.of("+", "-", "*", "/", ":", "^", "%in%").containsAll(chain.operators());
  }

  private Set<BitSet> expandChain(Expr.Chain chain, boolean adding) {
    Set<BitSet> left = expand(chain.parts().get(0), adding);
    for (int k = 0; k < chain.operators().size(); k++) {
      String operator = chain.operators().get(k);
      Expr operand = chain.parts().get(k + 1);
      if (operator.equals("^")) {
        return power(left, operand);
      }
      Set<BitSet> right = expand(operand, operator.equals("-") != adding);
      if (!operator.matches("[-+]") && (left.isEmpty() || right.isEmpty())) {
        throw chain.refusal(
            option,
            "crosses a constant or a random intercept with a term. Put arithmetic inside I()");
      }
      switch (operator) {
        case "+" -> addAll(left, right);
        case "-" -> left.removeAll(right);
        case ":" -> left = cross(left, right);
        case "/" -> addAll(left, cross(Set.of(union(left)), right));
        case "%in%" -> left = cross(left, Set.of(union(right)));
        default -> {
          Set<BitSet> interactions = cross(left, right);
          addAll(left, right);
          addAll(left, interactions);
        }
      }
    }
    return left;
  }

  private Set<BitSet> power(Set<BitSet> base, Expr exponent) {
    if (!exponent.text().matches("[1-9]\\d?L?")) {
      throw exponent.refusal(option, "is not a power from 1 to 99. Put arithmetic inside I()");
    }
    Set<BitSet> result = base;
    for (int k = Integer.parseInt(exponent.text().replace("L", "")); k > 1; k--) {
      result = cross(base, result);
    }
    return result;
  }

  private Set<BitSet> cross(Set<BitSet> left, Set<BitSet> right) {
    products += left.size() * right.size();
    if (products > MOST_PRODUCTS) {
      throw tooLarge(MOST_PRODUCTS + " products of terms");
    }
    Set<BitSet> result = new LinkedHashSet<>();
    for (BitSet a : left) {
      for (BitSet b : right) {
        add(result, union(List.of(a, b)));
      }
    }
    return result;
  }

  private static BitSet union(Collection<BitSet> parts) {
    BitSet union = new BitSet();
    parts.forEach(union::or);
    return union;
  }

  private BitSet single(Expr variable) {
    int position = positions.computeIfAbsent(variable.text(), text -> variables.size());
    if (position == variables.size()) {
      variables.add(variable);
    }
    BitSet term = new BitSet();
    term.set(position);
    return term;
  }

  private void addAll(Set<BitSet> into, Set<BitSet> more) {
    more.forEach(term -> add(into, term));
  }

  private void add(Set<BitSet> into, BitSet term) {
    if (into.add(term) && into.size() > MOST_TERMS) {
      throw tooLarge(MOST_TERMS + " terms");
    }
  }

  private BadInputException tooLarge(String limit) {
    return badInput(
        "`%s` expands to more than %s, which is the limit. Use fewer columns or interactions.",
        option, limit);
  }
}
