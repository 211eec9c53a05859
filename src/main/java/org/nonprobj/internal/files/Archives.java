package org.nonprobj.internal.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.nonprobj.internal.csv.Decoding;

/** Opens gzip and zip, and limits how far anything expands. */
final class Archives {
  static final String ZIP = "PK(\\x03\\x04|\\x05\\x06)";

  private static final String CLUTTER = "(.*/)?(__MACOSX/.*|\\.DS_Store)";
  private static final String OFFICE = "(?i)/?(\\[Content_Types]\\.xml|_rels[/\\\\]\\.rels)";
  private static final int FREE_MEGABYTES = 256;
  private static final int MOST_TIMES = 200;
  private static final int DEEPEST = 3;

  private Archives() {}

  /** Returns the one file within any archives. A zip that is left is a workbook. */
  static Source unpack(Source packed) throws IOException {
    Source source = packed;
    for (int depth = 0; depth <= DEEPEST; depth++) {
      Source outer = source;
      if (outer.starts("\\x1f\\x8b")) {
        source = outer.unpacked(() -> gunzip(outer));
      } else if (outer.starts(ZIP)) {
        source = unzip(outer);
      }
      if (source == outer) {
        return source;
      }
    }
    throw source.refusal("has archives more than %s deep. Unpack it first.", DEEPEST);
  }

  /** Refuses a file that grows from {@code packed} bytes to too many. */
  static void checkExpansion(Source source, long packed, long expanded) {
    if (expanded > (long) FREE_MEGABYTES << 20 && expanded / MOST_TIMES > packed) {
      throw source.refusal(
          "expands past the limit of %s MB and %s times its size. If it is sound, save the table as"
              + " plain CSV.",
          FREE_MEGABYTES, MOST_TIMES);
    }
  }

  private static InputStream gunzip(Source source) throws IOException {
    BoundedInputStream packed = BoundedInputStream.builder().setInputStream(source.open()).get();
    return new ProxyInputStream(Decoding.gunzip(packed)) {
      private long given;

      @Override
      protected void afterRead(int count) {
        given += Math.max(0, count);
        checkExpansion(source, packed.getCount(), given);
      }
    };
  }

  private static Source unzip(Source source) throws IOException {
    try (ZipFile zip = openZip(source)) {
      List<? extends ZipEntry> files =
          zip.stream().filter(e -> !e.isDirectory() && !e.getName().matches(CLUTTER)).toList();
      double size = files.stream().mapToDouble(ZipEntry::getSize).sum();
      checkExpansion(source, Files.size(source.file()), (long) size);
      List<String> names = files.stream().map(ZipEntry::getName).toList();
      if (names.contains("xl/workbook.bin")) {
        throw source.refusal("is a binary Excel workbook (.xlsb). Save it as .xlsx or CSV.");
      }
      if (names.contains("mimetype") && names.contains("content.xml")) {
        throw source.refusal("is an OpenDocument file (.ods). Save it as .xlsx or CSV.");
      }
      if (names.stream().anyMatch(name -> name.matches(OFFICE))) {
        return source;
      }
      if (files.isEmpty()) {
        throw source.refusal("is an empty zip archive.");
      }
      if (files.size() > 1) {
        throw source.refusal(
            "is a zip archive of %s files: %s. Unpack it, and name one.", files.size(), names);
      }
      return source.unpacked(() -> new Member(openZip(source), files.get(0)));
    }
  }

  /** Opens a member of a zip that the caller closes. */
  static InputStream member(ZipFile zip, ZipEntry entry) throws IOException {
    return CloseShieldInputStream.wrap(new Member(zip, entry));
  }

  static ZipFile openZip(Source source) throws IOException {
    try {
      return new ZipFile(source.file().toFile(), StandardCharsets.ISO_8859_1);
    } catch (ZipException e) {
      String reason = String.valueOf(e.getMessage());
      if (reason.contains("encrypted") || reason.contains("compression method")) {
        String obstacle = reason.contains("encrypted") ? "a password" : "an unusual compression";
        throw source.refusal("is a zip archive with %s. Unpack it first.", obstacle);
      }
      throw source.refusal(
          "is a workbook or zip archive that is cut short or damaged. Copy it again.");
    }
  }

  /** A zip's member, held to its stated size and checksum. Closing it closes the zip. */
  private static final class Member extends CheckedInputStream {
    private final ZipFile zip;
    private final ZipEntry entry;
    private long given;

    Member(ZipFile zip, ZipEntry entry) throws IOException {
      super(zip.getInputStream(entry), new CRC32());
      this.zip = zip;
      this.entry = entry;
    }

    @Override
    public int read(byte[] into, int offset, int room) throws IOException {
      int count = super.read(into, offset, room);
      given += Math.max(0, count);
      if (given > entry.getSize() || (count < 0 && getChecksum().getValue() != entry.getCrc())) {
        throw new ZipException("it is damaged. Copy it again");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      zip.close();
    }
  }
}
