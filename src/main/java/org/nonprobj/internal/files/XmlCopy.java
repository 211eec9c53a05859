package org.nonprobj.internal.files;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Copies a part of a workbook, with the edits of a subclass. Java's own writer would lose the line
 * breaks in attributes, and carriage returns.
 */
abstract class XmlCopy {
  private final StringBuilder pending = new StringBuilder();
  private String prefix = "";

  /**
   * Sees an element before it is written, and says whether to keep it.
   *
   * @param depth 1 for the root
   * @param attributes may be changed
   */
  abstract boolean opens(String name, int depth, Map<String, String> attributes);

  /** Sees an element before its end is written. */
  abstract void closes(String name, int depth);

  /** Adds elements in the root's namespace, whose prefix goes where {@code tags} has a tilde. */
  final void insert(String tags) {
    pending.append(tags.replace("~", prefix));
  }

  final void copy(InputStream from, OutputStream to) throws IOException {
    Writer out = new BufferedWriter(new OutputStreamWriter(to, StandardCharsets.UTF_8));
    pending.append("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
    try {
      XMLStreamReader xml = ExcelPart.parsers().createXMLStreamReader(from);
      int depth = 0;
      int dropped = Integer.MAX_VALUE;
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          if (++depth < dropped && !open(xml, depth)) {
            dropped = depth;
          }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          if (depth < dropped) {
            closes(xml.getLocalName(), depth);
            pending.append("</").append(named(xml.getPrefix(), xml.getLocalName())).append('>');
          }
          dropped = depth-- == dropped ? Integer.MAX_VALUE : dropped;
        } else if (depth > 0
            && depth < dropped
            && (xml.isCharacters() || event == XMLStreamConstants.CDATA)) {
          escape(xml.getText(), false);
        }
        if (pending.length() > 1 << 13 || !xml.hasNext()) {
          out.append(pending);
          pending.setLength(0);
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(e);
    }
    out.flush();
  }

  private boolean open(XMLStreamReader xml, int depth) {
    prefix = depth == 1 ? named(xml.getPrefix(), "") : prefix;
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int k = 0; k < xml.getNamespaceCount(); k++) {
      String own = xml.getNamespacePrefix(k);
      String uri = xml.getNamespaceURI(k);
      attributes.put(
          own == null || own.isEmpty() ? "xmlns" : "xmlns:" + own, uri == null ? "" : uri);
    }
    for (int k = 0; k < xml.getAttributeCount(); k++) {
      attributes.put(
          named(xml.getAttributePrefix(k), xml.getAttributeLocalName(k)), xml.getAttributeValue(k));
    }
    if (!opens(xml.getLocalName(), depth, attributes)) {
      return false;
    }
    pending.append('<').append(named(xml.getPrefix(), xml.getLocalName()));
    attributes.forEach(
        (name, value) -> {
          pending.append(' ').append(name).append("=\"");
          escape(value, true);
          pending.append('"');
        });
    pending.append('>');
    return true;
  }

  private static String named(@Nullable String prefix, String name) {
    return prefix == null || prefix.isEmpty() ? name : prefix + ":" + name;
  }

  private void escape(String text, boolean attribute) {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '<' || c == '>' || c == '&' || c == '\r' || (attribute && (c == '"' || c < ' '))) {
        pending.append("&#").append((int) c).append(';');
      } else {
        pending.append(c);
      }
    }
  }
}
