package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.nonprobj.internal.csv.WholeFile;

/** The files that a command writes. All are put in place at its very end, or none is. */
final class Outputs {
  private final Map<String, WholeFile> files = new ConcurrentHashMap<>();
  private final List<Runnable> undoings = new ArrayList<>();
  private final Map<Path, String> taken = new LinkedHashMap<>();

  /** Checks, before any work, that each file can be written and is no input and no other output. */
  void reserve(Invocation call, List<String> inputFlags, List<String> outputFlags) {
    inputFlags.forEach(flag -> call.paths(flag).forEach(path -> taken.put(path, flag)));
    for (String flag : outputFlags.stream().filter(call::has).toList()) {
      Path path = call.paths(flag).get(0);
      if (path.equals(Inputs.STANDARD_INPUT)) {
        throw Invocation.refusal(flag, "a file, since standard output holds the estimates", "-");
      }
      WholeFile file = new WholeFile(path);
      for (Map.Entry<Path, String> other : taken.entrySet()) {
        Path used = other.getKey();
        if (same(path, used.equals(Inputs.STANDARD_INPUT) ? Path.of("/dev/stdin") : used)) {
          throw badInput(
              "--%s would overwrite the file of --%s. Choose another name.",
              flag, other.getValue());
        }
      }
      taken.put(path, flag);
      files.put(flag, file);
    }
  }

  /** Writes the draft of a flag's file, if the flag was given. */
  void write(String flag, WholeFile.Content content) {
    Optional.ofNullable(files.get(flag)).ifPresent(file -> file.write(content));
  }

  /** Takes the way to remove what a back end wrote itself. */
  synchronized void undoOnFailure(Runnable undoing) {
    undoings.add(undoing);
  }

  synchronized void commit() {
    WholeFile.commit(List.copyOf(files.values()));
    undoings.clear();
  }

  /** Removes what is half-written. Ctrl-C calls it from another thread. */
  synchronized void discardDrafts() {
    files.values().forEach(WholeFile::close);
    undoings.forEach(Runnable::run);
    undoings.clear();
  }

  private static boolean same(Path a, Path b) {
    try {
      if (Files.exists(a) && Files.exists(b)) {
        return Files.isSameFile(a, b);
      }
      Path folder = a.toAbsolutePath().getParent();
      Path otherFolder = b.toAbsolutePath().getParent();
      return Objects.equals(a.getFileName(), b.getFileName())
          && folder != null
          && otherFolder != null
          && Files.isSameFile(folder, otherFolder);
    } catch (IOException missingFolder) {
      return false;
    }
  }
}
