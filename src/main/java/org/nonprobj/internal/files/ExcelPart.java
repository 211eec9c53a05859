package org.nonprobj.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks the XML of one part of a workbook. Names are matched without their namespace, which differs
 * between the strict and the transitional form.
 */
final class ExcelPart implements Closeable {
  private static final String LIMITS = "http://www.oracle.com/xml/jaxp/properties/";
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern TO_ESCAPE =
      Pattern.compile("_(?=x\\p{XDigit}{4}_)|[\\x00-\\x08\\x0B-\\x1F\\p{Cs}\\uFFFE\\uFFFF]");

  private final InputStream bytes;
  private final XMLStreamReader xml;
  private int depth;

  /** Starts at the root element. */
  ExcelPart(InputStream bytes) throws IOException {
    this.bytes = bytes;
    try {
      xml = parsers().createXMLStreamReader(bytes);
    } catch (XMLStreamException | RuntimeException e) {
      throw new IOException(e);
    }
    Binary.require(nextIn(0));
  }

  // Aalto, which the command line has in its folder lib, is faster than Java's own parser.
  static XMLInputFactory parsers() {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Without a DTD nothing expands, but Java's limits count every &amp; of a long sheet.
    if (factory.getClass().equals(XMLInputFactory.newDefaultFactory().getClass())) {
      factory.setProperty(LIMITS + "totalEntitySizeLimit", "0");
      factory.setProperty(LIMITS + "maxGeneralEntitySizeLimit", "0");
    }
    return factory;
  }

  /** Replaces the escapes that stand for characters which XML cannot hold, such as _x000D_. */
  static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /** Does the opposite. */
  static String escaped(String text) {
    return TO_ESCAPE.matcher(text).replaceAll(c -> "_x%04X_".formatted((int) c.group().charAt(0)));
  }

  /** Returns the depth of the current element; the root's is 1. */
  int depth() {
    return depth;
  }

  /** Moves to the next child of the element at a depth, and says whether there is one. */
  boolean nextIn(int parent) throws IOException {
    try {
      while (depth >= parent) {
        int event = xml.next();
        if (event == XMLStreamConstants.END_ELEMENT) {
          depth--;
        } else if (event == XMLStreamConstants.START_ELEMENT && ++depth == parent + 1) {
          return true;
        }
      }
      return false;
    } catch (XMLStreamException | RuntimeException e) {
      throw new IOException(e);
    }
  }

  /** Moves to the next such child that has a name, and says whether there is one. */
  boolean nextIn(int parent, String name) throws IOException {
    while (nextIn(parent)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** Returns an attribute of the current element; empty without it. */
  String attribute(String name) {
    for (int k = 0; k < xml.getAttributeCount(); k++) {
      if (xml.getAttributeLocalName(k).equals(name)) {
        return xml.getAttributeValue(k);
      }
    }
    return "";
  }

  int whole(String attribute, int otherwise) {
    String text = attribute(attribute).strip();
    return text.isEmpty() ? otherwise : Integer.parseInt(text);
  }

  boolean flag(String attribute) {
    return attribute(attribute).strip().matches("1|true");
  }

  /** Takes the text of the current element. */
  String text() throws IOException {
    try {
      depth--;
      return xml.getElementText();
    } catch (XMLStreamException | RuntimeException e) {
      throw new IOException(e);
    }
  }

  /** Takes a string that may come in runs, without the runs that tell how to pronounce it. */
  String richText() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; nextIn(own); ) {
      if (is("t") || (is("r") && nextIn(own + 1, "t"))) {
        text.append(unescaped(text()));
      }
    }
    return text.toString();
  }

  /** Reads to the end, where the checksum is tested. */
  void finish() throws IOException {
    bytes.transferTo(OutputStream.nullOutputStream());
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
