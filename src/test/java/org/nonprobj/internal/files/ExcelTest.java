package org.nonprobj.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.nonprobj.internal.files.Workbooks.book;
import static org.nonprobj.internal.files.Workbooks.links;
import static org.nonprobj.internal.files.Workbooks.parts;
import static org.nonprobj.internal.files.Workbooks.row;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.options.Notice;
import org.nonprobj.internal.table.Frame;

class ExcelTest {
  private static final String PLAIN = row("id", "y") + row(1, 10) + row(2, 20);
  private static final String FOUR = PLAIN + row(3, 30) + row(4, 40);
  private static final String SHEETS = "<sheets><sheet name='Data' r:id='worksheet'/></sheets>";
  private static final String STYLES =
      "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[mm]'/><numFmt numFmtId='165'"
          + " formatCode='0.0 \"days\"'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
          + "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='22'/><xf numFmtId='21'/><xf"
          + " numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='81'/></cellXfs><dxfs><dxf><numFmt"
          + " numFmtId='165' formatCode='yyyy'/></dxf></dxfs></styleSheet>";
  private static final String STRINGS =
      "<sst><si/><si><r><rPr><b/></rPr><t>Ye</t></r> <r><t>s</t></r></si><si><t>東京</t><rPh"
          + " sb='0' eb='2'><t>トウキョウ</t></rPh><phoneticPr fontId='1'/></si></sst>";

  private static Frame read(Map<String, String> parts) throws IOException {
    return Workbooks.open(parts).read(Fixtures.PLAIN);
  }

  private static Map<String, String> withCell(String cell) {
    Map<String, String> parts = parts(row("id", "y") + row(1, cell));
    parts.put("xl/looks.xml", STYLES);
    parts.put("xl/words.xml", STRINGS);
    return parts;
  }

  private static List<String> warnings(Frame frame) {
    return frame.notes("y").warnings().stream().map(Notice::code).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <c t='b'><v>1</v></c> | TRUE
          <c t='b'><v>false</v></c> | FALSE
          <c t='n'><v> 1.5E+2 </v></c> | 150
          <c t='n'><v/></c> |
          <c s='99'><v>3</v><extLst><ext><v>4</v></ext></extLst></c> | 3
          <c s='1'><v>45352</v></c> | 2024-03-01
          <c s='6'><v>45352</v></c> | 2024-03-01
          <c s='2'><v>45352.5</v></c> | 2024-03-01 12:00:00
          <c s='3'><v>0.75</v></c> | 18:00:00
          <c s='4'><v>0.0625</v></c> | 01:30:00
          <c s='5'><v>2.5</v></c> | 2.5
          <c t='d'><v>2024-03-01</v></c> | 2024-03-01
          <c t='d'><v>2024-03-01T10:00:00Z</v></c> | 2024-03-01 10:00:00
          <c t='d' s='1'><v>2024-03-01T00:00:00.000</v></c> | 2024-03-01
          <c t='d' s='2'><v>2024-03-01T09:59:59.99999999999</v></c> | 2024-03-01 10:00:00
          <c t='d' s='3'><v>18:00:00</v></c> | 18:00:00
          <c t='d' s='3'><v>1899-12-31T18:00:00</v></c> | 18:00:00
          <c t='d'><v>PT30H</v></c> | 30:00:00
          <c t='e'><v>#NULL!</v></c> |
          <c t='e'><v>#NEWER!</v></c> |
          <c t='s'><v>0</v></c> |
          <c t='s'><v>1</v></c> | Yes
          <c t='s'><v>2</v></c> | 東京
          <c t='inlineStr'><is><t>東</t><rPh><t>トウ</t></rPh></is></c> | 東
          <c t='inlineStr'><is><r><t>a </t></r><r><t><![CDATA[<b>]]></t></r></is></c> | a <b>
          <c t='inlineStr'><is><t>18_x2013_29 _x0024_</t></is></c> | 18–29 $
          <c t='inlineStr'><is><t>Yes_x000D_</t></is></c> | Yes
          <c t='str'><f>A1</f><v>a_x005F_x000D_b</v></c> | a_x000D_b
          <c t='str'><v>caf\uFFFD</v></c> | caf\uFFFD
          """)
  void eachTypeOfCellGivesItsValue(String cell, String value) throws IOException {
    assertThat(Fixtures.text(read(withCell(cell)), "y")).containsExactly(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "true"})
  void datesMayCountFrom1904(String flag) throws IOException {
    Map<String, String> parts = withCell("<c s='1'><v>43890</v></c>");
    String extension = "<extLst><ext><workbookPr/></ext></extLst>";
    parts.put(
        "xl/workbook.xml", book("<workbookPr date1904='" + flag + "'/>" + SHEETS + extension));
    assertThat(Fixtures.text(read(parts), "y")).containsExactly("2024-03-01");
  }

  @ParameterizedTest
  @CsvSource({"'#NULL!', 0", "'#N/A', 0", "'#DIV/0!', 1", "'#REF!', 1", "'#SPILL!', 1"})
  void anErrorIsMissingWhateverElseIs(String error, int doubts) throws IOException {
    String cell = "<c t='e'><v>" + error + "</v></c>";
    InputFile book =
        Workbooks.open(
            parts(row("x", "y") + row(1, "Yes") + row(cell, cell) + row(3, "No") + row(4, "No")));
    for (ReadOptions settings :
        List.of(ReadOptions.DEFAULTS, ReadOptions.DEFAULTS.withMissing(List.of("99")))) {
      Frame frame = book.read(new Dialect(settings, null));
      assertThat(frame.numbers("x")).isEqualTo(new double[] {1, Double.NaN, 3, 4});
      assertThat(Fixtures.text(frame, "y")).containsExactly("Yes", null, "No", "No");
      assertThat(warnings(frame)).hasSize(doubts).allMatch("error_cells"::equals);
    }
  }

  @Test
  void rowsAndCellsNeedNotStateTheirPlaces() throws IOException {
    String rows =
        "<row r='3'><c r='B3' t='str'><v>id</v></c><c t='str'><v>y</v></c></row>"
            + row("<c/>", 1, 10)
            + "<row><c r='C6'><v>20</v></c><c r='B6'><v>2</v></c></row>";
    Frame frame =
        Workbooks.open(parts(rows)).read(new Dialect(ReadOptions.DEFAULTS.withSkip(2), null));
    assertThat(frame.numbers("id")).containsExactly(1, 2);
    assertThat(frame.numbers("y")).containsExactly(10, 20);
  }

  @ParameterizedTest
  @CsvSource({
    "/xl/sheet.xml, xl/sheet.xml",
    "../Data/my%20sheet.xml, data/My sheet.xml",
    "./a+b.xml, xl/a+b.xml",
    "sheets/one.xml, xl\\sheets\\one.xml"
  })
  void aSheetIsFoundByItsLink(String target, String entry) throws IOException {
    Map<String, String> parts = parts(PLAIN);
    parts.put(entry, parts.remove("xl/sheet.xml"));
    parts.put("xl/_rels/workbook.xml.rels", links("worksheet", target));
    assertThat(read(parts).numbers("y")).containsExactly(10, 20);
  }

  @Test
  void aStrictWorkbookMayHavePrefixesAndNoFolders() throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put("_rels/.rels", links("officeDocument", "/book.xml"));
    parts.put("book.xml", book(SHEETS));
    parts.put("_rels/book.xml.rels", links("worksheet", "sheet.xml"));
    parts.put("sheet.xml", Workbooks.sheet(PLAIN));
    parts.replaceAll(
        (name, xml) ->
            name.endsWith(".rels")
                ? xml
                : xml.replaceAll("<(/?)", "<$1x:").replace("xmlns=", "xmlns:x="));
    parts.replaceAll(
        (name, xml) ->
            xml.replace(Workbooks.MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main")
                .replace(
                    Workbooks.LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships"));
    assertThat(read(parts).numbers("y")).containsExactly(10, 20);
  }

  @Test
  void chartsAndHiddenSheetsNeedNoChoice() throws IOException {
    Map<String, String> parts = parts(PLAIN);
    String others =
        "<sheet name='Chart' r:id='chartsheet'/><sheet name='Code' state='veryHidden' r:id=''/>";
    parts.put("xl/workbook.xml", book(SHEETS.replace("<sheets>", "<sheets>" + others)));
    parts.put("xl/_rels/workbook.xml.rels", links("chartsheet", "c.xml", "worksheet", "sheet.xml"));
    InputFile book = Workbooks.open(parts);
    assertThat(book.read(Fixtures.PLAIN).rows()).isEqualTo(2);
    assertThat(book.read(new Dialect(ReadOptions.DEFAULTS, "2")).rows()).isEqualTo(2);
    assertThatThrownBy(() -> book.read(new Dialect(ReadOptions.DEFAULTS, "1")))
        .hasMessageContaining("a chart or a dialog as its sheet 'Chart'");
    byte[] bytes = Workbooks.zip(parts);
    Source source = new Source("'f'", () -> new ByteArrayInputStream(bytes), null, false);
    assertThat(ExcelReader.sheetNames(source)).containsExactly("Data");
  }

  @Test
  void damagedXmlGivesATableOrAClearError() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      Map<String, String> parts =
          withCell("<c r='B2' s='1' t='s'><f si='0'>SUM(A1:A2)</f><v>1</v></c>");
      String name = List.copyOf(parts.keySet()).get(random.nextInt(parts.size()));
      StringBuilder xml = new StringBuilder(parts.get(name));
      xml.setCharAt(random.nextInt(xml.length()), "-9x&%<'".charAt(random.nextInt(7)));
      parts.put(name, xml.toString());
      try {
        assertThat(read(parts).rows()).isEqualTo(1);
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining("'f'");
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void whatIsNoSoundWorkbookIsRefused() {
    Map<String, String> parts = parts(PLAIN);
    parts.put("xl/sheet.xml", Workbooks.sheet(PLAIN).replace("</sheetData></worksheet>", ""));
    assertThatThrownBy(() -> read(parts)).hasMessageContaining("damaged");
    assertThatThrownBy(() -> read(withCell("<c t='s'><v>7</v></c>")))
        .hasMessageContaining("damaged");
    parts.put("xl/workbook.xml", "<document/>");
    assertThatThrownBy(() -> read(parts)).hasMessageContaining("without sheets");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "<v/>", "<v>0</v>"})
  void aFormulaThatWasNeverCalculatedHasNoValue(String saved) throws IOException {
    Map<String, String> parts = withCell("<c><f>A2*2</f>" + saved + "</c>");
    parts.put("xl/workbook.xml", book(SHEETS + "<calcPr fullCalcOnLoad='1'/>"));
    Frame frame = read(parts);
    assertThatThrownBy(() -> frame.column("y")).hasMessageContaining("no saved value");
    assertThat(frame.numbers("id")).containsExactly(1);
    assertThat(read(withCell("<c><f>A2*0</f><v>0</v></c>")).numbers("y")).containsExactly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<f>AVERAGE(B2:B5)</f><v>25</v>",
        "<f>ROUND(_xlfn.STDEV.S($B$2:$B$5),0)</f><v>13</v>",
        "<f>SUBTOTAL(109,Table1[y])</f><v>100</v>",
        "<f>SUM(B2:B5)</f>"
      })
  void aRowOfFormulasOverTheRowsAboveIsNoRespondent(String formula) throws IOException {
    String summary = row("<c/>", "<c>" + formula + "</c>");
    InputFile book =
        Workbooks.open(
            parts(
                FOUR + summary + row(5, 50) + row("=All", summary.replaceAll("</?row>|<c/>", ""))));
    Frame frame = book.read(Fixtures.PLAIN);
    assertThat(frame.numbers("y")).containsExactly(10, 20, 30, 40, 50);
    assertThat(frame.notes("y").warnings())
        .singleElement()
        .asString()
        .contains("footer_left_out", "2 rows", "line 6");
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    book.copy(Fixtures.PLAIN, doubt -> {}).write(5, List.of("w"), row -> new double[] {row}, copy);
    assertThat(Fixtures.piped(copy.toByteArray()).read(Fixtures.PLAIN).numbers("w"))
        .containsExactly(0, 1, 2, 3, 4);
    assertThat(copy.toString(StandardCharsets.UTF_8)).doesNotContain("All");
  }

  @Test
  void aRespondentMayHaveAFormula() throws IOException {
    String filledIn = row(5, "<c><f>AVERAGE(B2:B5)</f><v>25</v></c>");
    String ofTheRow = row("<c><f>A6+1</f><v>6</v></c>", "<c><f>SUM(C7:F7)</f><v>10</v></c>");
    Frame frame = read(parts(FOUR + filledIn + ofTheRow));
    assertThat(frame.numbers("y")).containsExactly(10, 20, 30, 40, 25, 10);
    assertThat(warnings(frame)).isEmpty();
  }

  @Test
  void notesUnderASheetAreLeftOut() throws IOException {
    Frame frame = read(parts(FOUR + row() + row("Source: a panel") + row("Base: all adults")));
    assertThat(frame.numbers("id")).containsExactly(1, 2, 3, 4);
    assertThat(frame.notes("y").warnings())
        .singleElement()
        .asString()
        .contains("footer_left_out", "line 7", "'Source: a panel' in column 'id'");
  }
}
