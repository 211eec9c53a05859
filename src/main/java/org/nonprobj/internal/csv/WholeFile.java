package org.nonprobj.internal.csv;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.nonprobj.BadInputException;
import org.nonprobj.internal.options.Words;

/** A file that is written beside its place and moved there only once it is complete. */
public final class WholeFile implements AutoCloseable {
  private final Path target;
  private final Path draft;
  private boolean closed;
  private boolean stranded;

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    /** Writes them all, and leaves the stream open. */
    void writeTo(OutputStream bytes) throws IOException;
  }

  /** Checks that the file can be put there. A link is followed, not replaced. */
  public WholeFile(Path path) {
    try {
      target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
    } catch (IOException e) {
      throw unwritable(path, "it is not a regular file");
    }
    Path folder = target.getParent();
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw unwritable(path, "it is not a regular file");
    }
    if (folder == null || !Files.isDirectory(folder)) {
      throw unwritable(path, "its folder does not exist");
    }
    if (!Files.isWritable(folder) || (Files.exists(target) && !Files.isWritable(target))) {
      throw unwritable(path, "you lack the permission");
    }
    refuseIfLocked(path);
    draft = folder.resolve(".nonprobj-%x.tmp".formatted(ThreadLocalRandom.current().nextLong()));
  }

  // Windows replaces no file that Excel has open, which is better said before the work than after.
  private void refuseIfLocked(Path path) {
    try {
      if (File.separatorChar == '\\' && Files.exists(target)) {
        Files.newByteChannel(target, StandardOpenOption.WRITE).close();
      }
    } catch (IOException e) {
      throw unwritable(path, "another program, such as Excel, has it open. Close it there");
    }
  }

  /** Writes a file and puts it in its place. */
  public static void write(Path path, Content content) {
    try (WholeFile file = new WholeFile(path)) {
      file.write(content);
      file.commit();
    }
  }

  /** Writes the draft, compressed when the file's name ends in {@code .gz}. */
  public void write(Content content) {
    try (OutputStream file = create();
        OutputStream bytes =
            new BufferedOutputStream(
                target.toString().endsWith(".gz") ? new GZIPOutputStream(file) : file, 1 << 16)) {
      if (Files.exists(target)
          && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      content.writeTo(bytes);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private synchronized OutputStream create() throws IOException {
    refuseIfClosed();
    return Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW);
  }

  private void refuseIfClosed() {
    if (closed) {
      throw new CancellationException("Writing was interrupted.");
    }
  }

  /** Puts the drafts in their places. If one fails, the others' files are as they were. */
  public static void commit(List<WholeFile> files) {
    if (files.isEmpty()) {
      return;
    }
    WholeFile first = files.get(0);
    if (files.size() == 1) {
      first.commit();
      return;
    }
    Path old = first.draft.resolveSibling(first.draft.getFileName() + ".old");
    try {
      boolean replaces = first.keep(old);
      first.commit();
      try {
        commit(files.subList(1, files.size()));
      } catch (RuntimeException e) {
        first.restore(replaces ? old : null, e);
        throw e;
      }
    } finally {
      if (!first.stranded) {
        discard(old);
      }
    }
  }

  // Gives the present file a second name, and says whether there is one.
  private boolean keep(Path old) {
    if (!Files.isRegularFile(target)) {
      return false;
    }
    try {
      try {
        Files.createLink(old, target);
      } catch (IOException | UnsupportedOperationException noLinks) {
        Files.copy(target, old, StandardCopyOption.COPY_ATTRIBUTES);
      }
      return true;
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private void restore(@Nullable Path old, RuntimeException cause) {
    try {
      if (old == null) {
        Files.deleteIfExists(target);
      } else {
        Files.move(old, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      stranded = true;
      String kept = old == null ? "" : ", and its old contents are in " + old;
      throw new UncheckedIOException(
          cause.getMessage() + " " + Words.quote(target.toString()) + " is new" + kept + ".", e);
    }
  }

  private synchronized void commit() {
    refuseIfClosed();
    try {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Removes a draft that was not committed. Another thread may call it to cancel. */
  @Override
  public synchronized void close() {
    closed = true;
    discard(draft);
  }

  private static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      // One that stays behind must neither fail a run that wrote its files nor hide why one failed.
    }
  }

  private UncheckedIOException failed(IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "you lack the permission" : cause.getMessage();
    if (cause instanceof FileSystemException system && system.getReason() != null) {
      reason = system.getReason();
    }
    return new UncheckedIOException(
        "Cannot write " + Words.quote(target.toString()) + ": " + reason + ".", cause);
  }

  private static BadInputException unwritable(Path path, String reason) {
    return badInput("Cannot write '%s': %s.", path.toString(), reason);
  }
}
