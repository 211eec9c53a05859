package org.nonprobj.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns values into bytes, so that it does not matter which serializer a cluster uses. It is Java's
 * serialisation, but long arrays of numbers are copied in bulk, ahead of the objects.
 */
final class Packing {
  private static final int LONG_ARRAY = 64;

  private Packing() {}

  private record Span(boolean doubles, int offset, int length) implements Serializable {}

  static byte[] pack(Object value) {
    ByteArrayOutputStream objects = new ByteArrayOutputStream();
    try (Packer packer = new Packer(objects)) {
      packer.writeObject(value);
      packer.flush();
      byte[] bytes = new byte[Math.addExact(packer.end, objects.size())];
      at(bytes, 0).putInt(packer.end);
      packer.copies.forEach(copy -> copy.accept(bytes));
      at(bytes, packer.end).put(objects.toByteArray());
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Object unpack(byte[] bytes) {
    int start = at(bytes, 0).getInt();
    try (Unpacker unpacker =
        new Unpacker(new ByteArrayInputStream(bytes, start, bytes.length - start), bytes)) {
      return unpacker.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The driver and the executors run different versions.", e);
    }
  }

  private static ByteBuffer at(byte[] bytes, int offset) {
    return ByteBuffer.wrap(bytes, offset, bytes.length - offset).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static final class Packer extends ObjectOutputStream {
    private final List<Consumer<byte[]>> copies = new ArrayList<>();
    private int end = Integer.BYTES;

    Packer(OutputStream objects) throws IOException {
      super(objects);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) {
      int offset = end;
      if (object instanceof double[] values && values.length >= LONG_ARRAY) {
        end = Math.addExact(end, Math.multiplyExact(values.length, Double.BYTES));
        copies.add(bytes -> at(bytes, offset).asDoubleBuffer().put(values));
        return new Span(true, offset, values.length);
      }
      if (object instanceof int[] codes && codes.length >= LONG_ARRAY) {
        end = Math.addExact(end, Math.multiplyExact(codes.length, Integer.BYTES));
        copies.add(bytes -> at(bytes, offset).asIntBuffer().put(codes));
        return new Span(false, offset, codes.length);
      }
      return object;
    }
  }

  private static final class Unpacker extends ObjectInputStream {
    private final byte[] bytes;

    Unpacker(InputStream objects, byte[] bytes) throws IOException {
      super(objects);
      this.bytes = bytes;
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object object) {
      if (!(object instanceof Span span)) {
        return object;
      }
      if (span.doubles()) {
        double[] values = new double[span.length()];
        at(bytes, span.offset()).asDoubleBuffer().get(values);
        return values;
      }
      int[] codes = new int[span.length()];
      at(bytes, span.offset()).asIntBuffer().get(codes);
      return codes;
    }
  }
}
