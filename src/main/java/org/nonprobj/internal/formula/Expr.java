package org.nonprobj.internal.formula;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Faults;
import org.nonprobj.internal.options.Message;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Frame;

/** A parsed R expression. {@link #text} spells it as R does in the names of columns. */
public sealed interface Expr extends Serializable {
  /** Returns R's spelling. */
  String text();

  /** Returns the name that outputs use, which for a column has no backticks. */
  default String label() {
    return this instanceof Name column ? column.name() : text();
  }

  /** Returns the texts between quotes in the expression. */
  default Stream<String> strings() {
    return this instanceof Literal literal && literal.value() instanceof Column.Categorical text
        ? text.levels().stream()
        : parts().stream().flatMap(Expr::strings);
  }

  /** Says whether the expression calls a function. */
  default boolean calls(String function) {
    return (this instanceof Call call && call.function().equals(function))
        || parts().stream().anyMatch(part -> part.calls(function));
  }

  /** Returns the expressions directly inside this one. */
  default List<Expr> parts() {
    return List.of();
  }

  /** Returns the names of the columns that the expression reads. */
  default Set<String> columns() {
    Set<String> names = new LinkedHashSet<>();
    parts().forEach(part -> names.addAll(part.columns()));
    return names;
  }

  /** Says what the expression makes of a column that it reads. */
  default Use use(String column) {
    return Use.NUMBER;
  }

  /**
   * Returns the error for this part of an option's formula. The problem is a template without
   * values.
   */
  default BadInputException refusal(String option, String problem) {
    return Faults.badInput("In `%s`, '%s' %s.", option, text(), Message.of(problem));
  }

  /** What an expression makes of a column's codes. */
  enum Use {
    /** It reads their labels alone. */
    LABELS,
    /** It only tells them apart. */
    CATEGORIES,
    /** It says that they are quantities. */
    SCALE,
    /** It computes with them. */
    NUMBER
  }

  /** Evaluates the variables of a language that Java does not read. */
  interface Host extends Serializable {
    /** Returns a variable on the rows of a frame, with the constants that it last learned. */
    Column apply(Foreign variable, Frame frame);

    /** Returns it with the constants of those rows, and keeps them if it {@code learns}. */
    Column evaluate(Foreign variable, Frame frame, boolean learns);
  }

  /** A use of {@code %in%}, with what stands left of it. */
  record Membership(Expr operand, String text) implements Serializable {}

  /**
   * A variable that R evaluates.
   *
   * @param id its number among the host's variables
   * @param uses what it makes of each column that it reads
   * @param quoted its texts between quotes
   * @param keepingGaps if it has {@code tests}, the same variable in which they keep a gap
   */
  record Foreign(
      String text,
      int id,
      Map<String, Use> uses,
      List<String> quoted,
      List<Membership> tests,
      @Nullable Expr keepingGaps,
      Host host)
      implements Expr {
    @Override
    public Set<String> columns() {
      return uses.keySet();
    }

    @Override
    public Stream<String> strings() {
      return quoted.stream();
    }

    @Override
    public Use use(String column) {
      return uses.getOrDefault(column, Use.LABELS);
    }
  }

  /** A column. */
  record Name(String name) implements Expr {
    private static final Pattern PLAIN =
        Pattern.compile("(?:\\p{L}|\\.(?!\\d))[\\p{L}\\p{M}\\d._]*");
    private static final Set<String> RESERVED =
        Set.of(
            "if else repeat while function for next break in TRUE FALSE NULL Inf NaN NA"
                .split(" "));

    @Override
    public String text() {
      return PLAIN.matcher(name).matches() && !RESERVED.contains(name)
          ? name
          : "`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`";
    }

    @Override
    public Set<String> columns() {
      return Set.of(name);
    }
  }

  /** A number, a string, TRUE, FALSE or NA, as a column of one row. */
  record Literal(Column value, String text) implements Expr {
    static Literal of(String string) {
      return new Literal(
          Column.Categorical.ofText(string),
          '"' + string.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
    }
  }

  /** An expression in parentheses. */
  record Group(Expr inner) implements Expr {
    @Override
    public String text() {
      return "(" + inner.text() + ")";
    }

    @Override
    public List<Expr> parts() {
      return List.of(inner);
    }
  }

  /** A sign or a negation. */
  record Unary(String operator, Expr operand) implements Expr {
    @Override
    public String text() {
      return operator + operand.text();
    }

    @Override
    public List<Expr> parts() {
      return List.of(operand);
    }
  }

  /** Operators of one precedence, from left to right. It is flat, so long sums need no stack. */
  record Chain(List<Expr> parts, List<String> operators) implements Expr {
    private static final Set<String> TIGHT = Set.of("^", ":", "/", "%%", "%/%");

    @Override
    public String text() {
      StringBuilder text = new StringBuilder(parts.get(0).text());
      for (int k = 0; k < operators.size(); k++) {
        String operator = operators.get(k);
        text.append(TIGHT.contains(operator) ? operator : " " + operator + " ");
        text.append(parts.get(k + 1).text());
      }
      return text.toString();
    }
  }

  /** A call. An argument without a name has the empty tag. */
  record Call(String function, List<Expr> parts, List<String> tags) implements Expr {
    @Override
    public String text() {
      return IntStream.range(0, parts.size())
          .mapToObj(k -> (tags.get(k).isEmpty() ? "" : tags.get(k) + " = ") + parts.get(k).text())
          .collect(Collectors.joining(", ", function + "(", ")"));
    }
  }
}
