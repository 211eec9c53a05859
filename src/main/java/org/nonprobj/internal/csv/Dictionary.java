package org.nonprobj.internal.csv;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distinct cells of a column, found without making a string for a cell seen before. */
final class Dictionary {
  private static final long MIXER = 0x9e3779b97f4a7c15L;
  private static final byte[] IN_KEY = {};

  private final List<Entry> entries = new ArrayList<>();
  private @Nullable Entry[] table = new Entry[64];

  /** A distinct cell, where it first stood, and how often it has. */
  static final class Entry {
    final String text;
    final int code;
    final int row;
    final long line;
    int count;
    private final long key;
    private final byte[] bytes;

    private Entry(String text, long key, byte[] bytes, int code, int row, long line) {
      this.text = text;
      this.key = key;
      this.bytes = bytes;
      this.code = code;
      this.row = row;
      this.line = line;
    }
  }

  List<Entry> entries() {
    return entries;
  }

  /** Counts a cell and returns its code. */
  int add(String cell, int row, long line) {
    byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
    return add(Bytes.withSlack(bytes), 0, bytes.length, row, line);
  }

  /** Counts a cell and returns its code. */
  int add(byte[] bytes, int start, int end, int row, long line) {
    long key = key(bytes, start, end);
    int slot = slot(key);
    Entry entry = table[slot];
    while (entry != null
        && (entry.key != key
            || (key < 0
                && !Arrays.equals(entry.bytes, 0, entry.bytes.length, bytes, start, end)))) {
      slot = (slot + 1) & (table.length - 1);
      entry = table[slot];
    }
    if (entry == null) {
      byte[] kept = key < 0 ? Arrays.copyOfRange(bytes, start, end) : IN_KEY;
      entry = new Entry(Bytes.text(bytes, start, end), key, kept, entries.size(), row, line);
      table[slot] = entry;
      entries.add(entry);
      if (4 * entries.size() > table.length) {
        grow();
      }
    }
    entry.count++;
    return entry.code;
  }

  // A cell of under eight bytes is its own key. A longer one has a negative hash.
  private static long key(byte[] bytes, int start, int end) {
    int length = end - start;
    if (length < Long.BYTES) {
      return (Bytes.word(bytes, start) & ((1L << (8 * length)) - 1)) | ((long) length << 56);
    }
    long hash = length;
    for (int at = start; at < end; at += Long.BYTES) {
      hash = (hash + Bytes.word(bytes, Math.min(at, end - Long.BYTES))) * MIXER;
      hash ^= hash >>> 29;
    }
    return hash | Long.MIN_VALUE;
  }

  private int slot(long key) {
    return (int) ((key * MIXER) >>> Long.numberOfLeadingZeros(table.length - 1L));
  }

  private void grow() {
    table = new Entry[2 * table.length];
    for (Entry entry : entries) {
      int slot = slot(entry.key);
      while (table[slot] != null) {
        slot = (slot + 1) & (table.length - 1);
      }
      table[slot] = entry;
    }
  }
}
