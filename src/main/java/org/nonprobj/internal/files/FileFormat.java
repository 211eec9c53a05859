package org.nonprobj.internal.files;

import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A format, known by its first bytes.
 *
 * @param what its name in a sentence
 * @param signature a pattern for the first bytes
 * @param flags the dialect flags that apply to it
 * @param library the coordinates of the libraries that its reader needs; else empty
 */
record FileFormat(
    String what, String signature, String flags, String library, Supplier<TableReader> reader) {
  static final String SPSS = "\\$FL[23]";

  private static final String SAS = "\\x00{12}\\xc2\\xea\\x81";
  private static final String STATA =
      "<stata_dta>|[\\x66-\\x73][\\x01\\x02]\\x01|\\x66\\x00\\x01\\x00";
  private static final String SAVE = "Save the table as CSV.";
  private static final String UNPACK = "Unpack it first, or use gzip or zip.";
  private static final String DECRYPT = "Save a copy without the password.";
  private static final String TYPED = "encoding missing";
  private static final String PARSO = "com.epam:parso:2.0.14";

  // A method reference would load a reader's library even where only CSV is read.
  private static final FileFormat[] READ = {
    new FileFormat(
        "an Excel workbook",
        Archives.ZIP,
        "sheet skip decimal missing",
        "",
        () -> new ExcelReader()),
    new FileFormat("an SPSS file", SPSS, TYPED, "", () -> new CaseReader(SpssCases::new)),
    new FileFormat("a Stata file", STATA, TYPED, "", () -> new CaseReader(StataCases::new)),
    new FileFormat("a SAS file", SAS + "\\x60", TYPED, PARSO, () -> new CaseReader(SasCases::new)),
    new FileFormat(
        "a Parquet file",
        "PAR1\\x15",
        "missing",
        "blue.strategic.parquet:parquet-floor:2.3 and io.airlift:aircompressor:2.0.3",
        () -> new CaseReader(ParquetCases::new))
  };

  private static final FileFormat TEXT =
      new FileFormat(
          "delimited text", "", "delimiter decimal skip " + TYPED, "", () -> TableReader.DELIMITED);

  private static final String[][] REFUSED = {
    {
      "\\xd0\\xcf\\x11\\xe0",
      "an old Excel workbook (.xls), or one with a password",
      "Save it as .xlsx or CSV, without a password."
    },
    {".{8}ENCRYPTED(SAV|SPS|SPV)", "an encrypted SPSS file", DECRYPT},
    {"PARE[\\x00-\\x08\\x0e-\\x1f\\x7f-\\xff]|PARE.\\x00", "an encrypted Parquet file", DECRYPT},
    {".{40}ASCII SPSS PORT FILE", "an SPSS portable file (.por)", "Save it as .sav or CSV."},
    {"HEADER RECORD\\*{7}", "a SAS transport file (.xpt)", "Save it as .sas7bdat or CSV."},
    {SAS + "\\x63", "a SAS catalog of formats", "Name the .sas7bdat file."},
    {"[XB]\\n\\x00\\x00\\x00|RD[XAB][23]\\n", "an R data file", "Save the table with write.csv()."},
    {"ARROW1\\x00|FEA1.{0,8}\\x00", "a Feather (Arrow) file", "Save it as Parquet or CSV."},
    {"SQLite format 3\\x00", "an SQLite database", SAVE},
    {"\\x89HDF", "an HDF5 file", SAVE},
    {"%PDF-", "a PDF document", SAVE},
    {"(?i)<\\?xml |<!doctype html|<html[ >]", "an XML file or a web page", SAVE},
    {"\\xfd7zXZ", "compressed with xz", UNPACK},
    {"BZh.1AY", "compressed with bzip2", UNPACK},
    {"\\x28\\xb5\\x2f\\xfd", "compressed with zstd", UNPACK},
    {"7z\\xbc\\xaf", "a 7z archive", UNPACK},
    {"Rar!\\x1a", "a RAR archive", UNPACK},
    {".{257}ustar *\\x00", "a tar archive", UNPACK}
  };

  /** Returns the format of unpacked bytes, or refuses one that has no reader. */
  static FileFormat of(Source source) {
    for (String[] format : REFUSED) {
      if (source.starts(format[0])) {
        throw source.refusal("is %s, which nonprobj does not read. %s", format[1], format[2]);
      }
    }
    return Stream.of(READ).filter(f -> source.starts(f.signature)).findFirst().orElse(TEXT);
  }
}
