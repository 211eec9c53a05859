package org.nonprobj.rbridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/**
 * Carries a nested list between R and Java in one call, in version 2 of R's native serialization (R
 * Internals, section 1.8). A long array crosses on its own, to be copied only once; a raw byte
 * marks its place. Only R's thread uses this.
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
  private final List<String> symbols = new ArrayList<>();
  private ByteBuffer out = buffer(1024);

  void hold(Object array) {
    held.add(array);
  }

  Object next() {
    return held.remove();
  }

  /** Adds a list's arrays under their paths. Unnamed elements count from 1, and NULL is skipped. */
  Values read(byte[] bytes, Values into) {
    symbols.clear();
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).position(HEADER_BYTES);
    flatten((List<?>) item(in), into);
    return into;
  }

  private record Element(String name, Object value) {}

  private static void flatten(List<?> elements, Values into) {
    for (Object each : elements) {
      Element element = (Element) each;
      if (element.value() instanceof List<?> inner) {
        flatten(inner, into.at(element.name()));
      } else {
        into.store(element.name(), element.value());
      }
    }
  }

  private Object item(ByteBuffer in) {
    int flags = in.getInt();
    if (flags == NULL) {
      return List.of();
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

  private List<Element> elements(ByteBuffer in, int length, boolean hasAttributes) {
    Object[] values = new Object[length];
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
      if (attribute.equals("names")) {
        names = (String[]) value;
      }
    }
    List<Element> elements = new ArrayList<>();
    for (int i = 0; i < length; i++) {
      elements.add(new Element(names.length > 0 ? names[i] : String.valueOf(i + 1), values[i]));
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
    list(values.byPath());
    byte[] bytes = new byte[out.position()];
    out.get(0, bytes);
    return bytes;
  }

  private void list(Map<String, Object> arrays) {
    Map<String, Map<String, Object>> heads = new LinkedHashMap<>();
    arrays.forEach(
        (path, array) -> {
          String[] parts = path.split("/", 2);
          heads
              .computeIfAbsent(parts[0], head -> new LinkedHashMap<>())
              .put(parts.length > 1 ? parts[1] : "", array);
        });
    head(LIST | HAS_ATTRIBUTES, heads.size(), 0);
    for (Map<String, Object> below : heads.values()) {
      Object array = below.get("");
      if (array == null) {
        list(below);
      } else {
        array(array);
      }
    }
    room(2 * Integer.BYTES).putInt(PAIR | HAS_TAG).putInt(SYMBOL);
    text("names");
    array(heads.keySet().toArray(String[]::new));
    room(Integer.BYTES).putInt(NULL);
  }

  private void array(Object array) {
    if (array instanceof String[] values) {
      head(STRINGS, values.length, 0);
      Arrays.stream(values).forEach(this::text);
    } else if (array instanceof double[] values && values.length <= LONG) {
      head(DOUBLES, values.length, Double.BYTES);
      Arrays.stream(values).forEach(out::putDouble);
    } else if (array instanceof int[] values && values.length <= LONG) {
      head(INTS, values.length, Integer.BYTES);
      Arrays.stream(values).forEach(out::putInt);
    } else {
      head(RAW, 1, 1).put((byte) (array instanceof double[] ? DOUBLES : INTS));
      hold(array);
    }
  }

  private void text(String value) {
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
