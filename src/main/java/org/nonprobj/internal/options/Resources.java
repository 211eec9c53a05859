package org.nonprobj.internal.options;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The texts that come with the jar. */
public final class Resources {
  /** The version of this library. */
  public static final String VERSION = text(Resources.class, "/org/nonprobj/version.txt").strip();

  private Resources() {}

  /** Reads a text that lies beside a class. */
  public static String text(Class<?> beside, String name) {
    try (InputStream bytes = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
