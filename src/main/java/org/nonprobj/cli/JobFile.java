package org.nonprobj.cli;

import static org.nonprobj.internal.options.Faults.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.nonprobj.internal.csv.CsvReader;
import org.nonprobj.internal.csv.Decoding;
import org.nonprobj.internal.options.Words;

/**
 * Reads a command or flags from a text file. A flag's value runs to the next flag, a comment or the
 * end of the line, so quotes are seldom needed, and a backslash escapes nothing.
 */
final class JobFile {
  private static final int MOST_BYTES = 1 << 20;
  // A flag, a comment, a shell's sign that the line goes on, or nothing.
  private static final String AFTER_VALUE = "(?:\\h--\\p{L}|\\h#(?:\\h|$)|\\h[\\\\^]$|$)";
  // The one escape is a shell's '\'' for an apostrophe, which the recorded commands hold.
  private static final String QUOTED = "(?<quoted>\"[^\"]*+\"|'[^']*+(?:'\\\\''[^']*+)*+')";
  private static final Pattern NOTHING_MORE = pattern("\\h*+(?:#(?:\\h|$)|[\\\\^]$|$)");
  private static final Pattern NO_VALUE = pattern("\\h*" + AFTER_VALUE);
  private static final Pattern FLAG = pattern("\\h*+(--\\p{L}[^\\h=]*+=?)");
  private static final Pattern WORD = pattern("\\h*+(?:" + QUOTED + "(?!\\H)|(?<bare>\\H++))");
  private static final Pattern VALUE =
      pattern("\\h*+(?:%s(?=\\h*%s)|(?<bare>.*?\\H)(?=\\h*%2$s))".formatted(QUOTED, AFTER_VALUE));
  private static final Pattern LAUNCHER = Pattern.compile("(.*[/\\\\])?nonprobj(-spark|\\.cmd)?");

  private final String name;
  private final List<GivenArguments.Word> words = new ArrayList<>();
  private String rest = "";

  private JobFile(String name) {
    this.name = name;
  }

  /** Returns the arguments that a file holds. */
  static List<GivenArguments.Word> read(String file) {
    JobFile job = new JobFile(Words.quote(file));
    int number = 0;
    for (String line : job.text(file).lines().toList()) {
      job.add(line.strip(), "line " + ++number + " of " + job.name);
    }
    // A command that was pasted whole starts with the program.
    if (!job.words.isEmpty() && LAUNCHER.matcher(job.words.get(0).text()).matches()) {
      job.words.remove(0);
    }
    if (job.words.isEmpty()) {
      throw badInput("The job file %s has no command and no flags.", job.name);
    }
    return job.words;
  }

  private String text(String file) {
    try (InputStream source = Files.newInputStream(Path.of(file));
        BOMInputStream body =
            BOMInputStream.builder()
                .setInputStream(source)
                .setByteOrderMarks(
                    ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get()) {
      Charset charset =
          body.hasBOM() ? Charset.forName(body.getBOMCharsetName()) : StandardCharsets.UTF_8;
      byte[] bytes = body.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw badInput("The job file %s is over 1 MB. Name a text file of flags after @.", name);
      }
      return Decoding.text(bytes, 0, bytes.length, charset);
    } catch (InvalidPathException e) {
      throw badInput(e, "The job file %s has a name that this system cannot spell.", name);
    } catch (IOException e) {
      throw CsvReader.unreadable("the job file " + name, e);
    }
  }

  private void add(String line, String place) {
    if (line.indexOf(Decoding.UNDECODABLE) >= 0 || line.indexOf('\0') >= 0) {
      throw badInput("There are bytes that are not text on %s. Save the job file as UTF-8.", place);
    }
    rest = line.startsWith("#") ? "" : line;
    while (!NOTHING_MORE.matcher(rest).lookingAt()) {
      Matcher flag = FLAG.matcher(rest);
      if (!flag.lookingAt()) {
        words.add(new GivenArguments.Word(take(WORD, place), place));
        continue;
      }
      rest = rest.substring(flag.end());
      boolean valued = !NO_VALUE.matcher(rest).lookingAt();
      if (flag.group(1).endsWith("=")) {
        words.add(
            new GivenArguments.Word(flag.group(1) + (valued ? take(VALUE, place) : ""), place));
      } else {
        words.add(new GivenArguments.Word(flag.group(1), place));
        if (valued) {
          words.add(new GivenArguments.Word(take(VALUE, place), place));
        }
      }
    }
  }

  // Takes the next word or value off the line, without the quotes around the whole of it.
  private String take(Pattern pattern, String place) {
    Matcher next = pattern.matcher(rest);
    if (!next.lookingAt()) {
      throw new IllegalStateException("Nothing is left of " + place);
    }
    rest = rest.substring(next.end());
    String quoted = next.group("quoted");
    if (quoted != null) {
      String inside = quoted.substring(1, quoted.length() - 1);
      return quoted.startsWith("'") ? inside.replace("'\\''", "'") : inside;
    }
    String bare = next.group("bare");
    if (bare.matches("'[^']*|\"[^\"]*")) {
      throw badInput("A quote is left open on %s. Close it on the same line.", place);
    }
    return bare;
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.UNIX_LINES);
  }
}
