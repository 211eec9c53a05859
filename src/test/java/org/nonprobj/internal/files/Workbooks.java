package org.nonprobj.internal.files;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes the smallest workbooks that ECMA-376 allows, part by part. */
final class Workbooks {
  static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  static final String LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private Workbooks() {}

  /** Returns the parts of a workbook with one sheet, no styles and no shared strings. */
  static Map<String, String> parts(String rows) {
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put("[Content_Types].xml", "<Types/>");
    parts.put("_rels/.rels", links("officeDocument", "xl/workbook.xml"));
    parts.put("xl/workbook.xml", book("<sheets><sheet name='Data' r:id='worksheet'/></sheets>"));
    parts.put(
        "xl/_rels/workbook.xml.rels",
        links("worksheet", "sheet.xml", "styles", "looks.xml", "sharedStrings", "words.xml"));
    parts.put("xl/sheet.xml", sheet(rows));
    return parts;
  }

  static String book(String content) {
    return "<workbook xmlns='%s' xmlns:r='%s'>%s</workbook>".formatted(MAIN, LINKS, content);
  }

  static String sheet(String rows) {
    return "<worksheet xmlns='%s'><sheetData>%s</sheetData></worksheet>".formatted(MAIN, rows);
  }

  /** Takes pairs of a type, which is also the link's id, and a target. */
  static String links(String... pairs) {
    StringBuilder xml = new StringBuilder("<Relationships>");
    for (int k = 0; k < pairs.length; k += 2) {
      String link = "<Relationship Id='%2$s' Type='%s/%s' Target='%s'/>";
      xml.append(link.formatted(LINKS, pairs[k], pairs[k + 1]));
    }
    return xml + "</Relationships>";
  }

  /** Takes numbers, text, and cells that are already XML. */
  static String row(Object... cells) {
    StringBuilder xml = new StringBuilder("<row>");
    for (Object cell : cells) {
      String form = cell instanceof Number ? "<c><v>%s</v></c>" : "<c t='str'><v>%s</v></c>";
      xml.append(cell.toString().startsWith("<") ? cell : form.formatted(cell));
    }
    return xml + "</row>";
  }

  static byte[] zip(Map<String, String> parts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  static InputFile open(Map<String, String> parts) throws IOException {
    byte[] bytes = zip(parts);
    return new InputFile("'f'", () -> new ByteArrayInputStream(bytes), null, false);
  }
}
