package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.nonprobj.internal.csv.WholeFile;

/** The files that a command writes. None is put in place until all are complete. */
final class Outputs {
  private final List<WholeFile> files = new CopyOnWriteArrayList<>();
  private final Map<Path, String> taken = new LinkedHashMap<>();
  private final Map<String, WholeFile> byFlag = new HashMap<>();
  private final Map<WholeFile, Writing> writings = new LinkedHashMap<>();

  /** Writes one file, once the findings are final. */
  @FunctionalInterface
  interface Writing {
    void write(Findings findings, OutputStream bytes) throws IOException;
  }

  /** Checks, before any work, that each file can be written and is no input and no other output. */
  void reserve(Invocation call, List<String> inputFlags, List<String> outputFlags) {
    inputFlags.forEach(flag -> call.paths(flag).forEach(path -> taken.put(path, flag)));
    for (String flag : outputFlags.stream().filter(call::has).toList()) {
      Path path = call.path(flag).orElseThrow();
      if (path.toString().equals(Inputs.STANDARD_INPUT)) {
        throw Invocation.refusal(flag, "a file, since standard output holds the estimates", "-");
      }
      WholeFile file = new WholeFile(path);
      for (Map.Entry<Path, String> other : taken.entrySet()) {
        Path used = other.getKey();
        if (same(
            path, used.toString().equals(Inputs.STANDARD_INPUT) ? Path.of("/dev/stdin") : used)) {
          throw badInput(
              "--%s would overwrite the file of --%s. Choose another name.",
              flag, other.getValue());
        }
      }
      taken.put(path, flag);
      files.add(file);
      byFlag.put(flag, file);
    }
  }

  /** Says how a flag's file is written, if the flag was given. */
  void offer(String flag, Writing writing) {
    if (byFlag.containsKey(flag)) {
      writings.put(byFlag.get(flag), writing);
    }
  }

  void write(Findings findings) {
    writings.forEach((file, writing) -> file.write(bytes -> writing.write(findings, bytes)));
    synchronized (this) {
      writings.keySet().forEach(WholeFile::commit);
    }
  }

  /** Removes what is half-written. Ctrl-C calls it from another thread. */
  synchronized void discardDrafts() {
    files.forEach(WholeFile::close);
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
