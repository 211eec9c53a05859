package org.nonprobj.internal.formula;

import static org.nonprobj.internal.options.Faults.badInput;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;

/** Cuts R code into tokens, one at a time. */
final class Tokens {
  static final int MOST_CHARACTERS = 100_000;

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?L?");
  private static final Pattern WORD = Pattern.compile("[\\p{L}.][\\p{L}\\p{M}\\d._]*+");
  private static final Pattern SIGN =
      Pattern.compile("%in%|%%|%/%|[<>=!]=|&&?|\\|\\|?|\\*\\*?|::|[-+/^:()~,<>=!]");

  enum Kind {
    NUMBER,
    WORD,
    BACKTICKED,
    STRING,
    SIGN,
    END
  }

  record Token(Kind kind, String text, int start) {}

  private final String option;
  private final String code;
  private final List<Token> tokens = new ArrayList<>();
  private int next;

  Tokens(String option, String code) {
    if (code.length() > MOST_CHARACTERS) {
      throw badInput(
          "`%s` has %s characters, and the limit is %s. A dot stands for all other columns.",
          option, code.length(), MOST_CHARACTERS);
    }
    this.option = option;
    this.code = code;
    int at = 0;
    while (at < code.length()) {
      char c = code.charAt(at);
      at = Character.isWhitespace(c) || Character.isSpaceChar(c) ? at + 1 : read(at);
    }
    tokens.add(new Token(Kind.END, "", code.length()));
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  Token take() {
    Token token = peek(0);
    next++;
    return token;
  }

  boolean sees(int ahead, String sign) {
    return peek(ahead).kind() == Kind.SIGN && peek(ahead).text().equals(sign);
  }

  boolean skip(String sign) {
    return sees(0, sign) && take().kind() == Kind.SIGN;
  }

  BadInputException error(int at, String problem) {
    String where = at >= code.length() ? "at its end" : "at " + Words.quote(code.substring(at));
    return badInput("`%s` cannot be read %s: %s.", option, where, problem);
  }

  private int read(int at) {
    char c = code.charAt(at);
    if (c == '`' || c == '"' || c == '\'') {
      return readQuoted(at, c);
    }
    for (Kind kind : List.of(Kind.NUMBER, Kind.WORD, Kind.SIGN)) {
      Pattern pattern = kind == Kind.NUMBER ? NUMBER : kind == Kind.WORD ? WORD : SIGN;
      Matcher matcher = pattern.matcher(code).region(at, code.length());
      if (matcher.lookingAt()) {
        tokens.add(new Token(kind, matcher.group().equals("**") ? "^" : matcher.group(), at));
        return matcher.end();
      }
    }
    throw error(at, "formulas have no such sign. Put a name that holds it between backticks");
  }

  private int readQuoted(int start, char quote) {
    StringBuilder text = new StringBuilder();
    int at = start + 1;
    while (at < code.length() && code.charAt(at) != quote) {
      if (code.charAt(at) == '\\' && at + 1 < code.length()) {
        at++;
        if ("\\`'\"".indexOf(code.charAt(at)) < 0) {
          throw error(at - 1, "a backslash may only come before a quote or another backslash");
        }
      }
      text.append(code.charAt(at++));
    }
    if (at == code.length()) {
      throw error(start, "the closing quote is missing");
    }
    tokens.add(new Token(quote == '`' ? Kind.BACKTICKED : Kind.STRING, text.toString(), start));
    return at + 1;
  }
}
