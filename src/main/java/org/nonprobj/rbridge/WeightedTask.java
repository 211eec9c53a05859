package org.nonprobj.rbridge;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import org.nonprobj.internal.csv.ReadOptions;
import org.nonprobj.internal.files.Dialect;
import org.nonprobj.internal.files.WeightedFile;
import org.nonprobj.internal.options.Notice;

/** The task that copies the file which R's data came from, with the weights that R holds. */
final class WeightedTask {
  private WeightedTask() {}

  static void run(Job job) {
    Values in = job.inputs;
    ReadOptions settings = ReadOptions.DEFAULTS;
    if (in.has("encoding")) {
      settings = settings.withEncoding(Dialect.charset("encoding", in.text("encoding")));
    }
    if (in.has("skip")) {
      settings = settings.withSkip(in.ints("skip")[0]);
    }
    try {
      List<Notice> warnings =
          WeightedFile.write(
              Columns.frame(in.at("data"), job),
              List.of(in.arrays("weights")),
              Path.of(in.text("from")),
              new Dialect(settings, in.has("sheet") ? in.text("sheet") : null),
              Path.of(in.text("file")));
      Solutions.warnings(warnings.stream().map(Notice::warning).toList(), job.results);
    } catch (InvalidPathException | UncheckedIOException e) {
      throw badInput(e, "%s", String.valueOf(e.getMessage()));
    }
  }
}
