package org.nonprobj.internal.files;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nonprobj.SavFile;
import org.nonprobj.internal.table.AnswerSet;
import org.nonprobj.internal.table.Frame;

class SpssSetsTest {
  @TempDir Path folder;

  private static SavFile poll() {
    return new SavFile(4)
        .numbers("news_on_radio", i -> i % 2, "0=No", "1=Yes")
        .titled("Radio")
        .numbers("TV", i -> i / 2)
        .numbers("ŻONA", i -> i)
        .text("s", i -> "Yes")
        .text("t", i -> "No");
  }

  private Frame read(SavFile file) {
    return Fixtures.open(file.write(folder.resolve("d.sav"))).read(Fixtures.PLAIN);
  }

  @Test
  void eachColumnKnowsItsSets() {
    Frame frame =
        read(
            poll()
                .set("news", "Skąd wiesz?", "1", "TV", "news_on_radio")
                .set("named", "", "", "ŻONA", "TV")
                .extension(7, "\n\n$words=D8 Yes      3 a\nb s t\n")
                .extension(19, "$padded=E 11 8 02       0  tv żona\n"));
    AnswerSet news = new AnswerSet("news", "Skąd wiesz?", List.of("TV", "news_on_radio"), "1");
    assertEquals(List.of(news), frame.notes("news_on_radio").sets());
    assertEquals("Radio", frame.notes("news_on_radio").title());
    assertEquals(
        List.of(
            news,
            new AnswerSet("named", "", List.of("ŻONA", "TV"), ""),
            new AnswerSet("padded", "", List.of("TV", "ŻONA"), "2")),
        frame.notes("TV").sets());
    assertEquals(
        List.of(new AnswerSet("words", "a\nb", List.of("s", "t"), "Yes")), frame.notes("t").sets());
  }

  @Test
  void theSetsThatPsppWritesAreRead() {
    Frame frame = Fixtures.read("sets.sav");
    assertEquals(
        List.of(
            new AnswerSet("news", "Źródła", List.of("news_on_radio", "news_on_paper"), "1"),
            new AnswerSet("unused", "", List.of("news_on_paper", "news_on_radio"), "0")),
        frame.notes("news_on_paper").sets());
    assertEquals(
        List.of(new AnswerSet("issues", "Issues", List.of("first", "second"), "")),
        frame.notes("second").sets());
  }

  @Test
  void aMalformedSetIsLeftOutAndTheNextIsRead() {
    for (String line :
        List.of("x", "$a=Q 0  tv", "$a=D1 x 0  tv", "$a=C 99 t tv", "$a=C 0  tv gone", "$a=C 0 ")) {
      Frame frame = read(poll().extension(7, line + "\n").set("b", "", "1", "TV"));
      assertEquals(
          List.of(new AnswerSet("b", "", List.of("TV"), "1")), frame.notes("TV").sets(), line);
    }
  }

  @Test
  void noDamageToTheRecordStopsTheFile() {
    Random random = new Random(1);
    for (int k = 0; k < 300; k++) {
      StringBuilder text = new StringBuilder("$a=D1 1 5 Title tv żona\n$b=E 1 3 Yes 0  s t\n");
      text.setCharAt(random.nextInt(text.length()), "09 \n=$CDE".charAt(random.nextInt(9)));
      text.setLength(1 + random.nextInt(text.length()));
      assertEquals(4, read(poll().extension(7, text.toString())).rows(), text.toString());
    }
  }
}
