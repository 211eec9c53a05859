package org.nonprobj.internal.files;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Gives out the names that SPSS allows, each once in any case. */
final class SpssNames {
  private static final int LONGEST = 64;
  private static final String RESERVED = "(?i)ALL|AND|BY|EQ|GE|GT|LE|LT|NE|NOT|OR|TO|WITH";

  private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private int numbered;

  /** Returns a legal name for each. Those that are legal already are served first. */
  static List<String> legal(List<String> names) {
    SpssNames given = new SpssNames();
    List<String> legal = new ArrayList<>();
    names.forEach(name -> legal.add(name.equals(mended(name)) && given.take(name) ? name : ""));
    for (int k = 0; k < names.size(); k++) {
      if (legal.get(k).isEmpty()) {
        String mended = mended(names.get(k));
        String free = mended;
        for (int n = 2; !given.take(free); n++) {
          free = cut(mended, LONGEST - ("_" + n).length()) + "_" + n;
        }
        legal.set(k, free);
      }
    }
    return legal;
  }

  private static String mended(String name) {
    String word = name.replaceAll("[^\\p{L}\\p{M}\\p{Nd}._$#@]+", "_");
    boolean starts = word.matches("[\\p{L}@].*") && !word.matches(RESERVED);
    return cut(starts ? word : "v" + word, LONGEST).replaceFirst("\\.$", "_");
  }

  /** Returns the whole characters that fit into some bytes of UTF-8. */
  static String cut(String text, int bytes) {
    CharBuffer rest = CharBuffer.wrap(text);
    StandardCharsets.UTF_8.newEncoder().encode(rest, ByteBuffer.allocate(bytes), true);
    return text.substring(0, rest.position());
  }

  /** Takes a name, and says whether it was free. */
  boolean take(String name) {
    return taken.add(name);
  }

  /** Returns a free name of at most eight bytes for a variable's record. */
  String shortFor(String legalName) {
    String name = legalName.toUpperCase(Locale.ROOT);
    while (!name.matches("[A-Z]\\w{0,7}") || !take(name)) {
      name = "V" + ++numbered + "_";
    }
    return name;
  }
}
