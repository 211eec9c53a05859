package org.nonprobj.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.formula.Tokens.Kind;
import org.nonprobj.internal.formula.Tokens.Token;
import org.nonprobj.internal.table.Column;
import org.nonprobj.internal.table.Spelling;

/** Parses R expressions with R's precedence. */
final class Parser {
  static final int DEEPEST = 50;

  private static final List<Set<String>> LOOSEST_FIRST =
      List.of(
          Set.of("|", "||"),
          Set.of("&", "&&"),
          Set.of("==", "!=", "<", "<=", ">", ">="),
          Set.of("+", "-"),
          Set.of("*", "/"),
          Set.of("%in%", "%%", "%/%"),
          Set.of(":"));
  private static final int COMPARISON = 2;

  private final Tokens tokens;
  private final Map<String, Expr> variables;
  private int depth;

  /** The sides of a formula; {@code tilde} is false for a bare expression, which is the right. */
  record Sides(@Nullable Expr left, boolean tilde, Expr right) {}

  private Parser(Tokens tokens, Map<String, Expr> variables) {
    this.tokens = tokens;
    this.variables = variables;
  }

  static Sides parse(String option, String code) {
    return parse(option, code, Map.of());
  }

  /** Parses code in which some words stand for variables. */
  static Sides parse(String option, String code, Map<String, Expr> variables) {
    Tokens tokens = new Tokens(option, Spelling.composed(code));
    Parser parser = new Parser(tokens, variables);
    Expr first = tokens.sees(0, "~") ? null : parser.chain(0);
    Sides sides =
        tokens.skip("~")
            ? new Sides(first, true, parser.chain(0))
            : new Sides(null, false, Objects.requireNonNull(first));
    if (tokens.peek(0).kind() != Kind.END) {
      throw parser.unexpected();
    }
    return sides;
  }

  private Expr chain(int level) {
    if (level == LOOSEST_FIRST.size()) {
      return signed();
    }
    List<Expr> parts = new ArrayList<>(List.of(chain(level + 1)));
    List<String> operators = new ArrayList<>();
    while (tokens.peek(0).kind() == Kind.SIGN
        && LOOSEST_FIRST.get(level).contains(tokens.peek(0).text())) {
      if (level == COMPARISON && !operators.isEmpty()) {
        throw tokens.error(tokens.peek(0).start(), "join two comparisons with &");
      }
      operators.add(tokens.take().text());
      parts.add(chain(level + 1));
    }
    return operators.isEmpty() ? parts.get(0) : new Expr.Chain(parts, operators);
  }

  private Expr signed() {
    if (depth++ > DEEPEST) {
      throw tokens.error(
          tokens.peek(0).start(),
          "it is nested more than " + DEEPEST + " deep, which is the limit");
    }
    Expr result;
    if (tokens.skip("!")) {
      result = new Expr.Unary("!", chain(COMPARISON));
    } else if (tokens.sees(0, "-") || tokens.sees(0, "+")) {
      result = new Expr.Unary(tokens.take().text(), signed());
    } else {
      Expr base = primary();
      result = tokens.skip("^") ? new Expr.Chain(List.of(base, signed()), List.of("^")) : base;
    }
    depth--;
    return result;
  }

  private Expr primary() {
    if (tokens.skip("(")) {
      Expr inner = chain(0);
      close();
      return new Expr.Group(inner);
    }
    Token token = tokens.take();
    return switch (token.kind()) {
      case NUMBER -> number(token.text());
      case STRING -> Expr.Literal.of(token.text());
      case BACKTICKED -> new Expr.Name(token.text());
      case WORD -> word(token);
      case SIGN, END -> throw tokens.error(token.start(), "a name or a number is missing");
    };
  }

  private static Expr number(String text) {
    boolean whole = text.endsWith("L");
    double value = Double.parseDouble(whole ? text.substring(0, text.length() - 1) : text);
    return new Expr.Literal(new Column.Numeric(value), whole ? text : Spelling.asInR(value));
  }

  private Expr word(Token token) {
    String word = token.text();
    if (tokens.sees(0, "::")) {
      throw tokens.error(token.start(), "functions of R packages work only in R");
    }
    if (tokens.skip("(")) {
      return call(token);
    }
    return switch (word) {
      case "TRUE" -> new Expr.Literal(new Column.Logical(1), word);
      case "FALSE" -> new Expr.Literal(new Column.Logical(0), word);
      case "NA", "NA_real_", "NA_integer_", "NA_character_" ->
          new Expr.Literal(new Column.Logical(Column.MISSING), word);
      case "Inf" -> new Expr.Literal(new Column.Numeric(Double.POSITIVE_INFINITY), word);
      default -> variables.getOrDefault(word, new Expr.Name(word));
    };
  }

  private Expr call(Token function) {
    if (!Functions.NAMES.contains(function.text())) {
      throw tokens.error(
          function.start(),
          "there is no such function outside R. Use one of " + String.join(", ", Functions.NAMES));
    }
    List<Expr> arguments = new ArrayList<>();
    List<String> tags = new ArrayList<>();
    do {
      boolean tagged = tokens.peek(0).kind() == Kind.WORD && tokens.sees(1, "=");
      tags.add(tagged ? tokens.take().text() : "");
      if (tagged) {
        tokens.take();
      }
      arguments.add(chain(0));
    } while (tokens.skip(","));
    close();
    return new Expr.Call(function.text(), arguments, tags);
  }

  private void close() {
    if (!tokens.skip(")")) {
      throw unexpected();
    }
  }

  private BadInputException unexpected() {
    Token token = tokens.peek(0);
    String problem =
        switch (token.text()) {
          case "" -> "a closing parenthesis is missing";
          case ")" -> "this parenthesis closes nothing";
          case "=" -> "write == to compare";
          case "," -> "join terms with +";
          case "~" -> "a formula has one ~";
          default -> "an operator is missing. Put a name with spaces between backticks";
        };
    return tokens.error(token.start(), problem);
  }
}
