package org.nonprobj.internal.files;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.options.Message;

/** The bytes of a file, a pipe or an archive's member. */
final class Source {
  private static final int HEAD = 512;

  private final String name;
  private final IOSupplier<InputStream> opener;
  private final boolean once;
  private final String head;
  private @Nullable InputStream unread;
  private @Nullable Path file;

  /**
   * Looks at the first bytes.
   *
   * @param file a regular file that holds these bytes, if there is one
   * @param once whether the bytes can be opened only once
   */
  Source(String name, IOSupplier<InputStream> opener, @Nullable Path file, boolean once)
      throws IOException {
    this.name = name;
    this.opener = opener;
    this.file = file;
    this.once = once;
    PushbackInputStream bytes = new PushbackInputStream(opener.get(), HEAD);
    try {
      byte[] first = bytes.readNBytes(HEAD);
      bytes.unread(first);
      head = new String(first, StandardCharsets.ISO_8859_1);
      unread = once ? bytes : null;
    } finally {
      if (unread == null) {
        bytes.close();
      }
    }
  }

  /** Returns the quoted name, for messages. */
  String name() {
    return name;
  }

  /** Says whether the first bytes, a character each, fit a pattern. */
  boolean starts(String signature) {
    return Pattern.compile(signature, Pattern.DOTALL).matcher(head).lookingAt();
  }

  /** Returns what these bytes unpack to. */
  Source unpacked(IOSupplier<InputStream> contents) throws IOException {
    return new Source(name, contents, null, once && file == null);
  }

  InputStream open() {
    InputStream first = unread;
    unread = null;
    try {
      return first != null ? first : opener.get();
    } catch (IOException e) {
      throw CsvReader.unreadable(name, e);
    }
  }

  /** Returns a file to seek in: a private, temporary copy unless the source is a file. */
  Path file() throws IOException {
    if (file == null) {
      Path copy;
      try {
        copy = Files.createTempFile("nonprobj-", ".tmp");
      } catch (IOException e) {
        String wayOut =
            "Name an unpacked file, or a folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER.";
        throw new UncheckedIOException(
            "Cannot make a temporary copy of " + name + ". " + wayOut, e);
      }
      copy.toFile().deleteOnExit();
      try (InputStream bytes = open();
          OutputStream out = Files.newOutputStream(copy)) {
        bytes.transferTo(out);
      }
      file = copy;
    }
    return file;
  }

  /** Refuses a file whose rows are no longer those that were read. */
  void requireUnchanged(boolean unchanged) {
    if (!unchanged) {
      throw refusal("changed while it was in use. Run the command again.");
    }
  }

  /** Returns an error that starts with the file's name. */
  BadInputException refusal(String predicate, Object... values) {
    return badInput("%s %s", name, Message.of(predicate, values));
  }
}
