package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.output.CloseShieldOutputStream;

/**
 * What the sheets of a workbook share. Its parts are found by their relationships, as ECMA-376 lays
 * down, and all but the list of sheets are optional.
 */
final class ExcelBook implements Closeable {
  final List<Sheet> sheets = new ArrayList<>();
  final List<String> strings = new ArrayList<>();
  boolean from1904;

  /** Whether the writer asks for every formula to be calculated when the file is opened. */
  boolean stale;

  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new LinkedHashMap<>();
  private final List<ExcelStyle> styles = new ArrayList<>();

  /** A tab. One that holds a chart, a dialog or macros has no part to read. */
  record Sheet(String name, boolean shown, Optional<String> part) {}

  private record Link(String id, String type, String part) {}

  ExcelBook(Source source) throws IOException {
    zip = Archives.openZip(source);
    zip.stream().forEach(entry -> parts.put(partName("", entry.getName()), entry));
  }

  /** Reads all but the sheets' cells, and says whether the file is a workbook. */
  boolean load() throws IOException {
    String main = ofType(links(""), "officeDocument").orElse("xl/workbook.xml");
    List<Link> links = links(main);
    read(main, part -> describe(part, links));
    if (sheets.isEmpty()) {
      return false;
    }
    String folder = folder(main);
    readIfThere(ofType(links, "styles").orElse(folder + "styles.xml"), this::readStyles);
    readIfThere(
        ofType(links, "sharedStrings").orElse(folder + "sharedstrings.xml"),
        part -> {
          while (part.nextIn(1, "si")) {
            strings.add(part.richText());
          }
        });
    return true;
  }

  ExcelStyle style(int index) {
    return index < styles.size() ? styles.get(index) : ExcelStyle.GENERAL;
  }

  ExcelPart open(String part) throws IOException {
    ZipEntry entry = parts.get(part);
    Binary.require(entry != null);
    return new ExcelPart(Archives.member(zip, Objects.requireNonNull(entry)));
  }

  /** Says whether its parts declare a kind of workbook that Excel will not open as .xlsx. */
  boolean hasMacrosOrIsTemplate() throws IOException {
    List<String> types = new ArrayList<>();
    readIfThere(
        "[content_types].xml",
        part -> {
          while (part.nextIn(1)) {
            types.add(part.attribute("ContentType"));
          }
        });
    return types.stream().anyMatch(type -> type.matches(".*(macroEnabled|template)\\.main\\+xml"));
  }

  /** Returns the parts of the Excel tables on a sheet. */
  List<String> tables(String sheet) throws IOException {
    return links(sheet).stream().filter(l -> l.type.endsWith("/table")).map(Link::part).toList();
  }

  /** Writes every part as it is, but for those that have an edit. It leaves the stream open. */
  void copy(Map<String, XmlCopy> edits, OutputStream bytes) throws IOException {
    try (ZipOutputStream out = new ZipOutputStream(CloseShieldOutputStream.wrap(bytes))) {
      for (Map.Entry<String, ZipEntry> part : parts.entrySet()) {
        out.putNextEntry(new ZipEntry(part.getValue().getName()));
        XmlCopy edit = edits.get(part.getKey());
        try (InputStream in = Archives.member(zip, part.getValue())) {
          if (edit == null) {
            in.transferTo(out);
          } else {
            edit.copy(in, out);
          }
        }
      }
    }
  }

  private void read(String name, IOConsumer<ExcelPart> reader) throws IOException {
    try (ExcelPart part = open(name)) {
      reader.accept(part);
      part.finish();
    }
  }

  private void readIfThere(String name, IOConsumer<ExcelPart> reader) throws IOException {
    if (parts.containsKey(name) && parts.get(name).getSize() > 0) {
      read(name, reader);
    }
  }

  private void describe(ExcelPart book, List<Link> links) throws IOException {
    while (book.nextIn(1)) {
      from1904 |= book.is("workbookPr") && book.flag("date1904");
      stale |= book.is("calcPr") && book.flag("fullCalcOnLoad");
      for (boolean listed = book.is("sheets"); listed && book.nextIn(2, "sheet"); ) {
        String id = book.attribute("id");
        List<Link> own = links.stream().filter(link -> link.id.equals(id)).toList();
        boolean shown = !book.attribute("state").matches("hidden|veryHidden");
        Binary.require(!shown || !own.isEmpty());
        String name = ExcelPart.unescaped(book.attribute("name"));
        sheets.add(new Sheet(name, shown, ofType(own, "worksheet")));
      }
    }
  }

  private void readStyles(ExcelPart part) throws IOException {
    Map<Integer, ExcelStyle> formats = new HashMap<>();
    List<Integer> used = new ArrayList<>();
    while (part.nextIn(1)) {
      if (part.is("numFmts")) {
        while (part.nextIn(2, "numFmt")) {
          formats.put(part.whole("numFmtId", -1), ExcelStyle.of(part.attribute("formatCode")));
        }
      } else if (part.is("cellXfs")) {
        while (part.nextIn(2)) {
          used.add(part.whole("numFmtId", 0));
        }
      }
    }
    used.forEach(id -> styles.add(formats.computeIfAbsent(id, ExcelStyle::builtIn)));
  }

  private List<Link> links(String from) throws IOException {
    String folder = folder(from);
    List<Link> links = new ArrayList<>();
    readIfThere(
        folder + "_rels/" + from.substring(folder.length()) + ".rels",
        part -> {
          while (part.nextIn(1, "Relationship")) {
            String target = partName(folder, part.attribute("Target"));
            links.add(new Link(part.attribute("Id"), part.attribute("Type"), target));
          }
        });
    return links;
  }

  private static Optional<String> ofType(List<Link> links, String type) {
    return links.stream()
        .filter(link -> link.type.endsWith("/" + type))
        .map(Link::part)
        .findFirst();
  }

  private static String folder(String part) {
    return part.substring(0, part.lastIndexOf('/') + 1);
  }

  // Names of parts are URIs, in which case does not count. Some writers use backslashes.
  private static String partName(String folder, String target) {
    String path = target.replace('\\', '/');
    String escaped = path.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    String decoded = URLDecoder.decode(escaped, StandardCharsets.UTF_8).toLowerCase(Locale.ROOT);
    Deque<String> steps = new ArrayDeque<>();
    for (String step : (path.startsWith("/") ? decoded : folder + decoded).split("/", -1)) {
      if (step.equals("..")) {
        steps.pollLast();
      } else if (!step.isEmpty() && !step.equals(".")) {
        steps.add(step);
      }
    }
    return String.join("/", steps);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
