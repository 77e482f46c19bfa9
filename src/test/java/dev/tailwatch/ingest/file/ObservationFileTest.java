package dev.tailwatch.ingest.file;

import static dev.tailwatch.ingest.file.FileColumnsTest.assertRefused;
import static dev.tailwatch.ingest.file.FileColumnsTest.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import dev.tailwatch.Launched;
import dev.tailwatch.Needs;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Mutations;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.record.Feed;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObservationFileTest {
  @TempDir Path folder;

  @Test
  void everySharedFileReadsAsAPlainSplitDoes() throws IOException {
    List<Path> files;
    try (Stream<Path> listing = Files.list(Needs.shared("data"))) {
      files = listing.filter(file -> file.toString().endsWith(".csv")).toList();
    }
    assertThat(files).hasSizeGreaterThanOrEqualTo(10);
    for (Path file : files) {
      String name = file.getFileName().toString().replace(".csv", "");
      List<Observation> expected = new ArrayList<>();
      for (String line :
          Files.readAllLines(file).stream()
              .skip(1)
              .filter(line -> !line.endsWith(",NA"))
              .toList()) {
        String[] cells = line.split(",");
        String time =
            cells[0].replace(' ', 'T') + "0000-01-01T00:00:00".substring(cells[0].length());
        expected.add(
            new Observation(
                name,
                Micros.of(LocalDateTime.parse(time).toInstant(ZoneOffset.UTC)),
                Double.parseDouble(cells[1]) + 0.0));
      }
      FileResult result = FileResult.of(ObservationFile.at(file.toString()), Limits.DEFAULTS);
      assertThat(result.observations()).as(name).isEqualTo(expected);
      switch (name) {
        case "secura" -> assertThat(result.notes()).contains("not in time order");
        case "uccle-july" -> assertThat(result.notes()).contains("skipped 6 missing values");
        default -> assertThat(result.notes()).as(name).isEmpty();
      }
    }
  }

  @Test
  void fileNameLessItsExtensionsIsTheSeries() throws IOException {
    Path file = Files.write(folder.resolve("api.p99.CSV.gz"), gzip("1\n2\n"));
    assertThat(FileResult.of(ObservationFile.at(file.toString()), Limits.DEFAULTS).names())
        .containsExactly("api.p99");
  }

  @Test
  void skippedRowsAreSummedUpWithTheirFirstLines() {
    FileResult result =
        FileResult.of(
            "date,close\n2024-01-01,oops\n"
                + "2024-01-02,NA\n".repeat(7)
                + "2024-01-03,Inf\nsoon,1\n2099-01-01,1\n2024-01-04,1,234.5\n"
                + "2024-01-05,1\n".repeat(9));
    assertThat(result.summary().notes())
        .containsExactly(
            "standard input: skipped 7 missing values (lines 3, 4, 5, 6, 7, ...): \"NA\" in column"
                + " close",
            "standard input: skipped 1 value of NaN or infinity (line 10): \"Inf\" in column close",
            "standard input: skipped 1 unreadable value (line 2): \"oops\" in column close is not a"
                + " number",
            "standard input: skipped 1 row without a readable time (line 11): \"soon\" in column"
                + " date is not a time",
            "standard input: skipped 1 row dated too far in the future (limits.future) (line 12):"
                + " \"2099-01-01\" in column date is 2099-01-01T00:00:00Z",
            "standard input: skipped 1 malformed row (line 13): the row has 3 cells where the table"
                + " has 2; a cell that holds the delimiter needs quotes");
    assertThat(result.summary().skipped()).isEqualTo(12);
    assertThat(result.summary().observations()).isEqualTo(9);
  }

  @Test
  void skipsInSeveralColumnsAreCountedByColumn() {
    FileResult wide =
        FileResult.of("time,a,b,c\n1,,2,x\n2,1,,3\n3,y,NA,3\n4,1,,3\n5,1,2,3\n6,1,2,3");
    assertThat(wide.summary().notes())
        .containsExactly(
            "standard input: skipped 4 missing values in 2 columns (lines 2, 3, 4, 5): 3 in column"
                + " b, 1 in column a; first, column a is empty",
            "standard input: skipped 2 unreadable values in 2 columns (lines 2, 4): 1 in column a,"
                + " 1 in column c; first, \"x\" in column c is not a number");
    assertThat(FileResult.of("time,a,b,c,d,e,f\n1,1,1,1,1,1,1\n2,,,,,,").notes())
        .contains("6 missing values in 6 columns", "1 in column e, ...; first");
    assertThat(FileResult.of("host,disk,value\na,x,1\n,x,2\na,,3", "--series", "host,disk").notes())
        .contains("1 in column host, 1 in column disk");
    assertRefused("time,a,b\n1,NA,NA", "2 missing values in 2 columns", "--value", "a,b");
  }

  @Test
  void brokenJsonLinesAreSkippedEvenTheFirst() {
    FileResult result =
        FileResult.of(
            "ue\":0}\n{\"value\":1}\n{\"value\":null}\n{\"value\":2}\n{\"value\":3}\n{\"val");
    assertThat(result.values()).containsExactly(1.0, 2.0, 3.0);
    assertThat(result.notes())
        .contains("1 missing value (line 3)", "2 malformed rows (lines 1, 6)");
  }

  @Test
  void missingRowsKeepTheirNumbers() {
    assertThat(FileResult.of("NA\n1\n\nNA\n2").rows())
        .containsExactly("stdin 1970-01-01T00:00:02Z 1.0", "stdin 1970-01-01T00:00:04Z 2.0");
  }

  @Test
  void newestFirstIsReversedWithItsTies() {
    FileResult result = FileResult.of("time,value\n3,40\n2,30\n2,20\n1,10");
    assertThat(result.values()).containsExactly(10.0, 20.0, 30.0, 40.0);
    assertThat(result.notes()).contains("newest first");
    assertThat(FileResult.of("time,value\n2,20\n1,10", "--order", "file").values())
        .containsExactly(20.0, 10.0);
  }

  @Test
  void seriesStackedOneAfterAnotherAreInOrder() {
    assertThat(FileResult.of("time,series,value\n1,a,1\n2,a,2\n1,b,3\n2,b,4").notes()).isEmpty();
  }

  @Test
  void disorderIsReportedAndSortedOnlyOnRequest() {
    String file = "time,value\n1,10\n3,30\n2,20\n3,31";
    assertThat(FileResult.of(file).values()).containsExactly(10.0, 30.0, 20.0, 31.0);
    assertThat(FileResult.of(file).notes())
        .contains("not in time order (1 step back, first at line 4)", "--order time");
    assertThat(FileResult.of(file, "--order", "time").values())
        .containsExactly(10.0, 20.0, 30.0, 31.0);
  }

  @Test
  void filesBeyondMemoryAreReversedAndSortedExactly() {
    int count = 450_000;
    Random random = new Random(3);
    StringBuilder falling = new StringBuilder("time,value\n");
    StringBuilder shuffled = new StringBuilder("time,value\n");
    for (int i = 0; i < count; i++) {
      falling.append(count - i).append(',').append(count - i).append(".5\n");
      shuffled.append(random.nextInt(1000)).append(',').append(i).append(".5\n");
    }
    Comparator<Observation> stable =
        Comparator.comparingLong(Observation::timeMicros).thenComparingDouble(Observation::value);
    for (FileResult result :
        List.of(
            FileResult.of(falling.toString()),
            FileResult.of(shuffled.toString(), "--order", "time"))) {
      assertThat(result.observations()).hasSize(count).isSortedAccordingTo(stable);
      assertThat(result.values().stream().distinct().count()).isEqualTo(count);
    }
  }

  @Test
  void listenerHearsOfNumberingFirstAndProgressRisesToOne() {
    List<Double> fractions = new ArrayList<>();
    List<String> calls = new ArrayList<>();
    piped("1.5\n".repeat(100_000))
        .read(
            FileHints.NONE,
            Limits.DEFAULTS,
            Feed.NOW,
            new ObservationFile.Listener() {
              @Override
              public void started(boolean numbered) {
                calls.add("numbered " + numbered);
              }

              @Override
              public void progress(double fraction) {
                fractions.add(fraction);
              }

              @Override
              public void observation(Observation observation) {
                calls.add("observation");
              }
            });
    assertThat(calls.subList(0, 2)).containsExactly("numbered true", "observation");
    assertThat(fractions).hasSizeGreaterThan(10).isSorted().endsWith(1.0);
  }

  @Test
  void aListenerCanEndTheReadingWhenItHearsOfProgress() {
    IllegalStateException stop = new IllegalStateException();
    ObservationFile.Listener listener =
        new ObservationFile.Listener() {
          @Override
          public void progress(double fraction) {
            if (fraction > 0.5) {
              throw stop;
            }
          }

          @Override
          public void observation(Observation observation) {}
        };
    ObservationFile file = piped("time,value\n" + "1,1.5\n".repeat(20_000));
    assertThatThrownBy(() -> file.read(FileHints.NONE, Limits.DEFAULTS, Feed.NOW, listener))
        .isSameAs(stop);
  }

  @Test
  void seriesThatWouldFillTheHeapAreRefusedBeforeTheyDo() throws Exception {
    Path file =
        Files.writeString(folder.resolve("ids.csv"), "series,value\n" + lines(500_000, "r%d,1.5"));
    String classes = System.getProperty("java.class.path");
    Process replay =
        new ProcessBuilder(
                Launched.javaProgram(),
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes,
                "dev.tailwatch.cli.Main",
                "replay",
                file.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(replay.getInputStream())
        .asString(StandardCharsets.UTF_8)
        .contains("its series do not fit in memory", "if that is an id", "-Xmx4g");
    assertThat(replay.waitFor()).isEqualTo(2);
  }

  @Test
  void refusedFileDeliversNothing() {
    List<Observation> delivered = new ArrayList<>();
    ObservationFile file =
        piped("day;value\n" + "2024-01-30;1.5\n".repeat(20_000) + "2024-01-31;1,5");
    assertThatThrownBy(() -> file.read(FileHints.NONE, Limits.DEFAULTS, Feed.NOW, delivered::add))
        .isInstanceOf(BadInputException.class);
    assertThat(delivered).isEmpty();
  }

  @Test
  void limitsHoldForFilesToo() {
    Limits limits = new Limits(100, 2, 3, Duration.ZERO, 2);
    FileResult result = FileResult.of(piped("series,value\na,1\nlong,2\nb,3\nc,4\na,5"), limits);
    assertThat(result.values()).containsExactly(1.0, 3.0, 5.0);
    assertThat(result.notes()).contains("limits.name_length", "limits.series");
    assertThatThrownBy(() -> FileResult.of(piped("1\n" + "9".repeat(101)), limits))
        .hasMessageContaining("line 2")
        .hasMessageContaining("limits.record_bytes");
  }

  @Test
  void unusableFilesAreRefusedWithTheCause() throws IOException {
    assertRefused("", "it is empty");
    assertRefused("date,close\n", "no row holds a number");
    assertRefused("date,close\n2024-01-30,NA\n", "line 2: \"NA\" in column close");
    assertRefused(
        "date,close\n2024-01-30,12,5\n2024-01-31,13,5",
        "the rows have 3 cells but the header has 2");
    assertRefused(
        "date,close,note\n2024-01-29,1,ok\n2024-01-30,1,\"open\n2024-01-31,2,x\n2024-02-01,2,x",
        "line 3: a quote opens here");
    assertRefused(
        "date,close,volume\n2024-01-29,about 1,5\n2024-01-30,about 2,6",
        "\"about 1\" in column close is not a number");

    assertRefused("a,b\n1,2\n" + "1,".repeat(20_000), "over 16384 cells");
    assertRefused("a,b\n1,2\n1,\"" + "x".repeat(5 << 20), "is a quote left open?");
    assertRefused("PK\3\4", "save it as CSV");
    byte[] packed = gzip("1.5\n".repeat(1000));
    assertThatThrownBy(() -> FileResult.of(Arrays.copyOf(packed, packed.length - 9)))
        .hasMessageContaining("cut short");
    assertThatThrownBy(
            () -> FileResult.of(ObservationFile.at(folder + "/absent.csv"), Limits.DEFAULTS))
        .hasMessageEndingWith("absent.csv: there is no such file");
    assertThatThrownBy(() -> FileResult.of(ObservationFile.at(folder.toString()), Limits.DEFAULTS))
        .hasMessageContaining("folder");
  }

  @Test
  void damagedFilesAreReadOrRefusedInOneLineButNeverCrash() {
    List<String> samples =
        List.of(
            "Title\n\nDate,Open,Close\n31/01/2024 10:00,1,\"$1,234.50\"\n30/01/2024 10:00,2,(3)\n",
            "time;host;ms\n1706572800;a;1,5 ms\n1706572801;a;2 s\n",
            "year month day x\n2024 1 30 1.5\n2024 1 31 NA\n",
            "date,time,v\n30 Jan 2024,10:00 pm,1\n20240131,11:00,2\n",
            "1.5\n2\n-3e2\n",
            "{\"time\":\"2024-01-30\",\"tags\":{\"host\":\"a\"},\"value\":1}\n"
                + "{\"time\":1706659200,\"value\":2}\n",
            "[[1706572800,1],\n[1706659200,2]]");
    Random random = new Random(Long.getLong("seed", 4));
    assertTimeoutPreemptively(
        Mutations.HANG,
        () -> {
          for (int i = 0; i < Integer.getInteger("tries", 2100); i++) {
            byte[] file =
                Mutations.of(
                    samples.get(i % samples.size()).getBytes(StandardCharsets.UTF_8), random);
            try {
              assertThat(FileResult.of(file).values()).isNotEmpty().allMatch(Double::isFinite);
            } catch (BadInputException e) {
              assertThat(e.getMessage()).doesNotContainPattern("\\p{Cntrl}");
            }
          }
        });
  }

  private static ObservationFile piped(String text) {
    return ObservationFile.piped(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return bytes.toByteArray();
  }
}
