package org.nonprobj.internal.files;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Spelling;

/** Reads SPSS's multiple-response sets: lines such as {@code $b=D1 1 5 Title a b c}. */
final class SpssSets {
  private static final Pattern START = Pattern.compile("\\$?([^=\n]+)=(C |D|E \\d+ )");
  private static final Pattern LENGTH = Pattern.compile(" ?(\\d{1,6}) ");
  private static final Pattern MEMBERS = Pattern.compile("[^\n]*");

  private final @Nullable Charset encoding;
  private final Map<String, SpssField> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  // A character for each byte, since lengths count bytes.
  private final String record;
  private int at;

  SpssSets(byte[] record, List<SpssField> fields, @Nullable Charset encoding) {
    this.record = new String(record, StandardCharsets.ISO_8859_1);
    this.encoding = encoding;
    // The format asks for short names, but some writers give the long ones.
    fields.forEach(field -> this.fields.put(Binary.caption(field.name, encoding), field));
    fields.forEach(field -> this.fields.put(Binary.caption(field.shortName, encoding), field));
  }

  /** Returns the sets that are sound. The data are of use without the others. */
  List<AnswerSet> read() {
    List<AnswerSet> sets = new ArrayList<>();
    while (at < record.length()) {
      AnswerSet set = next();
      if (set != null) {
        sets.add(set);
      }
      take(MEMBERS);
      at++;
    }
    return sets;
  }

  private @Nullable AnswerSet next() {
    Matcher start = take(START);
    if (start == null) {
      return null;
    }
    boolean ticks = start.group(2).charAt(0) != 'C';
    String counted = ticks ? counted() : "";
    String title = counted();
    Matcher names = take(MEMBERS);
    if (counted == null || title == null || names == null) {
      return null;
    }
    List<SpssField> members = new ArrayList<>();
    for (String name : decoded(names.group()).strip().split(" +", -1)) {
      if (!fields.containsKey(name)) {
        return null;
      }
      members.add(fields.get(name));
    }
    if (ticks && members.get(0).width == 0) {
      double code = Spelling.number(counted.strip());
      counted = Double.isNaN(code) ? "" : Spelling.label(code);
    }
    List<String> columns = members.stream().map(f -> f.column(encoding)).distinct().toList();
    return ticks && counted.isEmpty()
        ? null
        : new AnswerSet(decoded(start.group(1)), title.strip(), columns, counted);
  }

  // Text after its length.
  private @Nullable String counted() {
    Matcher length = take(LENGTH);
    int end = length == null ? Integer.MAX_VALUE : at + Integer.parseInt(length.group(1));
    if (end >= record.length() || record.charAt(end) != ' ') {
      return null;
    }
    String text = decoded(record.substring(at, end));
    at = end;
    return text;
  }

  private @Nullable Matcher take(Pattern pattern) {
    Matcher match = pattern.matcher(record).region(at, record.length());
    if (!match.lookingAt()) {
      return null;
    }
    at = match.end();
    return match;
  }

  private String decoded(String bytes) {
    return Binary.caption(bytes.getBytes(StandardCharsets.ISO_8859_1), encoding);
  }
}
