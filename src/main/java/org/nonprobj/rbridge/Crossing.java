package org.nonprobj.rbridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Carries a nested list between R and Java in one call, in version 2 of R's native serialization (R
 * Internals, section 1.8). A long array crosses on its own, to be copied only once; a raw byte
 * marks its place. Only R's thread reads and writes.
 */
final class Crossing {
  private static final int LONG = 2048;
  private static final int HEADER_BYTES = 14;
  private static final int OLDEST_READER = 0x020300;

  private static final int SYMBOL = 1;
  private static final int PAIR = 2;
  private static final int STRING = 9;
  private static final int LOGICALS = 10;
  private static final int INTS = 13;
  private static final int DOUBLES = 14;
  private static final int STRINGS = 16;
  private static final int LIST = 19;
  private static final int RAW = 24;
  private static final int NULL = 254;

  private static final int TYPE_BITS = 0xff;
  private static final int HAS_ATTRIBUTES = 1 << 9;
  private static final int HAS_TAG = 1 << 10;
  private static final int IN_LATIN1 = 1 << 14;
  private static final int IN_UTF8 = 1 << 15;

  private final Queue<Object> held = new ArrayDeque<>();

  /** The number of each long array that R sent. R still has it, so it need not travel back. */
  private final IdentityHashMap<Object, Integer> sent = new IdentityHashMap<>();

  private final List<String> symbols = new ArrayList<>();
  private ByteBuffer out = buffer(1024);

  synchronized void hold(Object array) {
    held.add(array);
    sent.put(array, sent.size() + 1);
  }

  /** Says whether R gets an array as it sent it, whatever has been written into it since. */
  synchronized boolean cameFromR(Object array) {
    return sent.containsKey(array);
  }

  Object next() {
    return held.remove();
  }

  /** Reads a list. Unnamed elements count from 1, and NULL is skipped. */
  Values read(byte[] bytes) {
    symbols.clear();
    return (Values)
        Objects.requireNonNull(
            item(ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).position(HEADER_BYTES)));
  }

  private @Nullable Object item(ByteBuffer in) {
    int flags = in.getInt();
    if (flags == NULL) {
      return null;
    }
    int length = in.getInt();
    switch (flags & TYPE_BITS) {
      case LOGICALS, INTS -> {
        int[] values = new int[length];
        Arrays.setAll(values, i -> in.getInt());
        return values;
      }
      case DOUBLES -> {
        double[] values = new double[length];
        Arrays.setAll(values, i -> in.getDouble());
        return values;
      }
      case STRINGS -> {
        String[] values = new String[length];
        Arrays.setAll(values, i -> string(in));
        return values;
      }
      case RAW -> {
        in.position(in.position() + length);
        return next();
      }
      case LIST -> {
        return elements(in, length, (flags & HAS_ATTRIBUTES) != 0);
      }
      default -> throw new IllegalArgumentException("R sent a value of type " + flags);
    }
  }

  private Values elements(ByteBuffer in, int length, boolean hasAttributes) {
    @Nullable Object[] values = new Object[length];
    Arrays.setAll(values, i -> item(in));
    String[] names = {};
    while (hasAttributes && in.getInt() != NULL) {
      int tag = in.getInt();
      if (tag == SYMBOL) {
        symbols.add(string(in));
      }
      // A symbol that was sent before is a reference, counted from 1.
      String attribute = symbols.get((tag == SYMBOL ? symbols.size() : tag >> Byte.SIZE) - 1);
      Object value = item(in);
      if (attribute.equals("names") && value instanceof String[] given) {
        names = given;
      }
    }
    Values elements = new Values();
    for (int i = 0; i < length; i++) {
      elements.store(names.length > 0 ? names[i] : String.valueOf(i + 1), values[i]);
    }
    return elements;
  }

  private static String string(ByteBuffer in) {
    boolean latin = (in.getInt() & IN_LATIN1) != 0;
    int length = in.getInt();
    if (length < 0) {
      return "NA";
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, latin ? ISO_8859_1 : UTF_8);
  }

  /** Returns the nested list of these arrays. Its long ones wait for {@link #next}. */
  byte[] write(Values values) {
    out.clear().put((byte) 'B').put((byte) '\n');
    out.putInt(2).putInt(OLDEST_READER).putInt(OLDEST_READER);
    list(values);
    byte[] bytes = new byte[out.position()];
    out.get(0, bytes);
    return bytes;
  }

  private void list(Values values) {
    List<String> names = values.elements.keySet().stream().filter(values::has).toList();
    head(LIST | HAS_ATTRIBUTES, names.size(), 0);
    names.forEach(name -> element(Objects.requireNonNull(values.elements.get(name))));
    room(2 * Integer.BYTES).putInt(PAIR | HAS_TAG).putInt(SYMBOL);
    text("names");
    element(names.toArray(String[]::new));
    room(Integer.BYTES).putInt(NULL);
  }

  private void element(Object array) {
    if (array instanceof Values inner) {
      list(inner);
    } else if (array instanceof String[] values) {
      head(STRINGS, values.length, 0);
      Arrays.stream(values).forEach(this::text);
    } else if (array instanceof double[] values && values.length <= LONG) {
      head(DOUBLES, values.length, Double.BYTES);
      Arrays.stream(values).forEach(out::putDouble);
    } else if (array instanceof int[] values && values.length <= LONG) {
      head(INTS, values.length, Integer.BYTES);
      Arrays.stream(values).forEach(out::putInt);
    } else if (sent.containsKey(array)) {
      head(RAW, Integer.BYTES, 1).putInt(sent.get(array));
    } else {
      head(RAW, 1, 1).put((byte) (array instanceof double[] ? DOUBLES : INTS));
      held.add(array);
    }
  }

  private void text(@Nullable String value) {
    if (value == null) {
      room(2 * Integer.BYTES).putInt(STRING).putInt(-1);
      return;
    }
    // R's strings cannot hold a zero byte.
    byte[] bytes = value.replace("\0", "").getBytes(UTF_8);
    head(STRING | IN_UTF8, bytes.length, 1).put(bytes);
  }

  /** Starts a vector, and makes room for its elements. */
  private ByteBuffer head(int flags, int length, int elementBytes) {
    return room(2 * Integer.BYTES + length * elementBytes).putInt(flags).putInt(length);
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = buffer(2 * out.capacity() + bytes).put(out.flip());
    }
    return out;
  }

  private static ByteBuffer buffer(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.nativeOrder());
  }
}
