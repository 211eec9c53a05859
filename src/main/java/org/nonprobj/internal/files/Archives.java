package org.nonprobj.internal.files;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.nonprobj.internal.options.Words;

/** Opens gzip and zip, and limits how far anything expands. */
final class Archives {
  static final String ZIP = "PK(\\x03\\x04|\\x05\\x06)";

  private static final int FREE_MEGABYTES = 256;
  private static final int MOST_TIMES = 200;
  private static final int DEEPEST = 3;
  private static final int BUFFER = 1 << 16;

  private Archives() {}

  /** Returns the one file within any archives. A zip that is left is a workbook. */
  static Source unpack(Source packed) throws IOException {
    Source source = packed;
    for (int depth = 0; depth <= DEEPEST; depth++) {
      Source outer = source;
      if (FileFormat.starts(outer, "\\x1f\\x8b")) {
        source = outer.unpacked(() -> gunzip(outer));
      } else if (FileFormat.starts(outer, ZIP)) {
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
    InputStream packed =
        new FilterInputStream(source.open()) {
          // GZIPInputStream stops between an archive's members when a pipe is briefly empty.
          @Override
          public int available() {
            return 1;
          }
        };
    return new GZIPInputStream(packed, BUFFER) {
      private long taken;
      private long given;

      @Override
      protected void fill() throws IOException {
        super.fill();
        taken += len;
      }

      @Override
      public int read(byte[] into, int offset, int room) throws IOException {
        int count = super.read(into, offset, room);
        given += Math.max(0, count);
        checkExpansion(source, taken, given);
        return count;
      }
    };
  }

  private static Source unzip(Source source) throws IOException {
    try (ZipFile zip = openZip(source)) {
      List<? extends ZipEntry> files =
          zip.stream()
              .filter(
                  e -> !e.isDirectory() && !e.getName().matches("(.*/)?(__MACOSX/.*|\\.DS_Store)"))
              .toList();
      double size = files.stream().mapToDouble(ZipEntry::getSize).sum();
      checkExpansion(source, Files.size(source.file()), (long) size);
      List<String> names = files.stream().map(ZipEntry::getName).toList();
      if (names.contains("xl/workbook.bin")) {
        throw source.refusal("is a binary Excel workbook (.xlsb). Save it as .xlsx or CSV.");
      }
      if (names.contains("mimetype") && names.contains("content.xml")) {
        throw source.refusal("is an OpenDocument file (.ods). Save it as .xlsx or CSV.");
      }
      if (names.contains("[Content_Types].xml")
          && names.stream().anyMatch(n -> n.startsWith("xl/"))) {
        // The workbook's reader checks neither sizes nor checksums.
        for (ZipEntry file : files) {
          new Member(zip, file).transferTo(OutputStream.nullOutputStream());
        }
        return source;
      }
      if (files.size() != 1) {
        throw source.refusal(
            "%s",
            files.isEmpty()
                ? "is an empty zip archive."
                : "is a zip archive of %s files: %s. Unpack it, and name one."
                    .formatted(files.size(), Words.list(names)));
      }
      return source.unpacked(() -> new Member(openZip(source), files.get(0)));
    }
  }

  private static ZipFile openZip(Source source) throws IOException {
    try {
      return new ZipFile(source.file().toFile(), StandardCharsets.ISO_8859_1);
    } catch (ZipException e) {
      String reason = String.valueOf(e.getMessage());
      throw source.refusal(
          "%s",
          reason.contains("encrypted")
              ? "is a zip archive with a password. Unpack it first."
              : reason.contains("compression method")
                  ? "is a zip archive with an unusual compression. Unpack it first."
                  : "is a workbook or zip archive that is cut short or damaged. Copy it again.");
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
