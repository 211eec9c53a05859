package org.nonprobj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
  private static final String POLL =
      "weight --data docs/examples/poll.sav --margins docs/examples/census.xlsx --seed 1";

  @TempDir Path folder;

  private String job(String text) throws IOException {
    return "@" + Files.writeString(folder.resolve("job.txt"), text);
  }

  private static List<String> words(String job) {
    return JobFile.read(job.substring(1)).stream().map(GivenArguments.Word::text).toList();
  }

  static Stream<List<String>> textsAndTheirWords() {
    return Stream.of(
        List.of("--target ~ a + `b c`  ", "--target", "~ a + `b c`"),
        List.of("--data C:\\new polls\\t1.sav", "--data", "C:\\new polls\\t1.sav"),
        List.of("--data \"\\\\host\\a -- b\\\"", "--data", "\\\\host\\a -- b\\"),
        List.of("--subset a == \"N\" & b != 'S'", "--subset", "a == \"N\" & b != 'S'"),
        List.of("--subset 'N' == a | b == 'S'", "--subset", "'N' == a | b == 'S'"),
        List.of("--missing Don't know", "--missing", "Don't know"),
        List.of("--missing #N/A # from Excel", "--missing", "#N/A"),
        List.of("--missing '# --x' # why", "--missing", "# --x"),
        List.of(
            "--missing -9 --missing '' --totals", "--missing", "-9", "--missing", "", "--totals"),
        List.of("--missing @other.txt", "--missing", "@other.txt"),
        List.of("--by=a b\t--missing='' --se=", "--by=a b", "--missing=", "--se="),
        List.of("#--by a \\\n\n  --totals # on\n--se \\\n", "--totals", "--se"),
        List.of("--by (a + b)^2 ^\n--se ^", "--by", "(a + b)^2", "--se"),
        List.of("--by\u00a0a\u00a0\u00a0--se\u00a0", "--by", "a", "--se"),
        List.of("./nonprobj weight \\\n  --by '~ a' \\\n --se", "weight", "--by", "~ a", "--se"),
        List.of("\"C:\\my tools\\nonprobj.cmd\" impute \"a b\"", "impute", "a b"));
  }

  @ParameterizedTest
  @MethodSource("textsAndTheirWords")
  void aValueRunsToTheNextFlag(List<String> each) throws IOException {
    assertThat(words(job(each.get(0)))).isEqualTo(each.subList(1, each.size()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatNotepadSaves(String encoding) throws IOException {
    Path file = folder.resolve("job.txt");
    Files.writeString(file, "\uFEFFweight\r\n--by płeć\r\n", Charset.forName(encoding));
    assertThat(words("@" + file)).containsExactly("weight", "--by", "płeć");
  }

  @Test
  void anyRecordedCommandReadsBackAsItsArguments() throws IOException {
    List<String> pieces = List.of(" ", "'", "\"", "\\", "`", "#", " --b", "@", "ł", "=", "a", "\t");
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      List<Map.Entry<String, String>> given = new ArrayList<>();
      for (String flag : List.of("subset", "missing")) {
        List<String> drawn =
            random.ints(random.nextInt(7), 0, pieces.size()).mapToObj(pieces::get).toList();
        given.add(Map.entry(flag, String.join("", drawn)));
      }
      Invocation call = new Invocation("nonprobj", "weight", given);
      assertThat(words(job(call.commandLine(1)))).isEqualTo(call.arguments(1));
    }
  }

  @Test
  void givesAndRecordsWhatTheTypedFlagsDo() throws IOException {
    JsonNode typed = Shell.run(POLL + " --details --format json --target", "~ vote + sex").json();
    String flags = "--format json\n--target ~ vote + sex";
    assertThat(Shell.run(POLL + " --details", job(flags)).json()).isEqualTo(typed);
    assertThat(Shell.run(job(POLL + "\n--details\n" + flags)).json()).isEqualTo(typed);
    assertThat(Shell.run(job(POLL) + " --details --format json --target", "~ vote + sex").json())
        .isEqualTo(typed);
  }

  @Test
  void aValueThatStartsWithAtStaysAValue() throws IOException {
    Path data = folder.resolve("data.csv");
    Files.writeString(data, "@w,y\n1,1\n3,2\n1,@\n");
    String flags = "weight --target y --format json --missing @ --base-weights @w --data";
    assertThat(Shell.run(flags, data).estimate("mean")).isEqualTo(1.75);
    assertThat(Shell.run(job(flags + " " + data)).estimate("mean")).isEqualTo(1.75);
    Shell.run("weight --mising @").assertRefused("There is no flag '--mising'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "--seeed 2 | Did you mean '--seed'? | line 3",
        "--by | --by needs a value | line 3",
        "+ approval | '+' belongs to no flag | line 3",
        "@more.txt | '@more.txt' belongs to no flag | line 3",
        "--seed 2 | only once | line 1 of",
        "--bounds low | --bounds must be | line 3",
        "--by sax | 'sax' | line 3",
        "--survey absent.csv | no such file | line 3",
        "--by 'sex | A quote is left open | line 3"
      })
  void anErrorNamesTheLine(String line, String cause, String place) throws IOException {
    Shell run = Shell.run(job(POLL + "\n--target vote\n" + line));
    run.assertRefused(cause);
    assertThat(run.err()).contains(place, "job.txt'").doesNotContain("line 2");
  }

  @Test
  void anErrorInATypedFlagNamesNoLine() throws IOException {
    Shell run = Shell.run(job(POLL), "--sed", 2);
    run.assertRefused("There is no flag '--sed'");
    assertThat(run.err()).doesNotContain("job.txt");
  }

  @Test
  void refusesWhatIsNoJob() throws IOException {
    Shell.run("@absent.txt").assertRefused("Cannot read the job file 'absent.txt'");
    Shell.run("@").assertRefused("Cannot read the job file ''");
    Shell.run("@docs/examples/poll.sav").assertRefused("Save the job file as UTF-8");
    Shell.run(job("# nothing\n")).assertRefused("has no command and no flags");
    Shell.run(job("#".repeat(1 << 21))).assertRefused("over 1 MB");
    Path file = folder.resolve("job.txt");
    Files.writeString(file, "weight\n--by płeć", Charset.forName("windows-1250"));
    Shell.run("@" + file).assertRefused("not text on line 2");
  }

  @Test
  void aMangledArgumentPointsToAJobFile() throws IOException {
    Shell.run(POLL + " --target vote --by p?e?").assertRefused("run nonprobj \"@job.txt\"");
    Shell unseen = Shell.run(POLL + " --target vote --missing", "\uFFFDle");
    assertThat(unseen.status()).isZero();
    assertThat(unseen.err()).contains("Warning: The shell's code page");
    assertThat(Shell.run(job(POLL + " --target vote --by p?e?")).err()).doesNotContain("code page");
  }

  @Test
  void aQuestionMarkIsDoubtedOnWindowsAlone() {
    List<String> typed = List.of("--missing", "Why?");
    assertThat(new GivenArguments(typed, "nonprobj", Platform.WINDOWS).warning()).isPresent();
    assertThat(new GivenArguments(typed, "nonprobj", Platform.UNIX).warning()).isEmpty();
  }
}
