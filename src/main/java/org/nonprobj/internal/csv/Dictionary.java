package org.nonprobj.internal.csv;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distinct cells of a column, found without making a string for a cell seen before. */
final class Dictionary {
  private final List<Entry> entries = new ArrayList<>();
  private @Nullable Entry[] table = new Entry[16];

  /** A distinct cell, where it first stood, and how often it has. */
  static final class Entry {
    final String text;
    final int code;
    final int row;
    final long line;
    int count;
    private final int hash;

    private Entry(String text, int hash, int code, int row, long line) {
      this.text = text;
      this.hash = hash;
      this.code = code;
      this.row = row;
      this.line = line;
    }
  }

  List<Entry> entries() {
    return entries;
  }

  /** Counts a cell and returns its code. */
  int add(char[] chars, int start, int end, int row, long line) {
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = (hash + chars[at]) * 0x9e3779b1;
      hash ^= hash >>> 15;
    }
    int slot = hash & (table.length - 1);
    Entry entry = table[slot];
    while (entry != null && (entry.hash != hash || !matches(entry.text, chars, start, end))) {
      slot = (slot + 1) & (table.length - 1);
      entry = table[slot];
    }
    if (entry == null) {
      entry = new Entry(new String(chars, start, end - start), hash, entries.size(), row, line);
      table[slot] = entry;
      entries.add(entry);
      if (2 * entries.size() > table.length) {
        grow();
      }
    }
    entry.count++;
    return entry.code;
  }

  private static boolean matches(String text, char[] chars, int start, int end) {
    if (text.length() != end - start) {
      return false;
    }
    for (int at = start; at < end; at++) {
      if (text.charAt(at - start) != chars[at]) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    table = new Entry[2 * table.length];
    for (Entry entry : entries) {
      int slot = entry.hash & (table.length - 1);
      while (table[slot] != null) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = entry;
    }
  }
}
