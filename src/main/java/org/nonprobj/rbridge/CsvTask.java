package org.nonprobj.rbridge;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.nonprobj.internal.csv.CsvWriter;
import org.nonprobj.internal.csv.WholeFile;

/** The task that writes R's data frame to a CSV file. A missing value is an empty cell. */
final class CsvTask {
  private CsvTask() {}

  private interface Cells {
    void write(int row, CsvWriter writer) throws IOException;
  }

  static void run(Job job) {
    writeFile(job.inputs.text("file"), bytes -> write(job.inputs, bytes));
  }

  /** Writes a file that R named, whole or not at all. */
  static void writeFile(String name, WholeFile.Content content) {
    try {
      WholeFile.write(Path.of(name), content);
    } catch (InvalidPathException e) {
      throw badInput(e, "Cannot write '%s': %s.", name, e.getReason());
    } catch (UncheckedIOException e) {
      throw badInput(e, "%s", String.valueOf(e.getMessage()));
    }
  }

  private static void write(Values frame, OutputStream bytes) throws IOException {
    CsvWriter writer = new CsvWriter(bytes);
    writer.row(frame.strings("names"));
    List<Cells> columns = frame.list("columns").stream().map(CsvTask::cells).toList();
    int rows = frame.ints("rows")[0];
    for (int i = 0; i < rows; i++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("Writing was interrupted.");
      }
      for (Cells column : columns) {
        column.write(i, writer);
      }
      writer.endRow();
    }
    writer.flush();
  }

  private static Cells cells(Values column) {
    if (column.has("levels")) {
      List<String> levels = column.strings("levels");
      int[] codes = column.ints("codes");
      return (row, writer) -> writer.text(codes[row] > 0 ? levels.get(codes[row] - 1) : "");
    }
    double[] numbers = column.doubles("numbers");
    return (row, writer) -> {
      if (Double.isNaN(numbers[row])) {
        writer.text("");
      } else {
        writer.number(numbers[row]);
      }
    };
  }
}
