package dev.tailwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Observation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class FileOptionsTest {
  @TempDir Path folder;

  @Test
  void flagsSettleWhatTheFileLeavesOpenAndSkipsGoToStandardError() throws IOException {
    String text =
        "when~city~a~b\n"
            + "02/01/1970~Москва~1~1,234\n"
            + "01/01/1970~Москва~2~2,345\n"
            + "03/01/1970~Москва~3~NA\n";
    Path file = Files.writeString(folder.resolve("x.csv"), text, Charset.forName("windows-1251"));
    FileOptions options = new FileOptions();
    new CommandLine(options)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(
            "--value=b --time=when --series=city --decimal=comma --date-order=dmy --order=time --delimiter=~ --encoding=cp1251"
                .split(" "));
    List<Observation> observations = new ArrayList<>();
    StringWriter err = new StringWriter();

    options.read(file.toString(), new PrintWriter(err), observations::add);

    assertThat(observations)
        .containsExactly(
            new Observation("Москва", 0, 2.345), new Observation("Москва", 86_400_000_000L, 1.234));
    assertThat(err.toString()).contains(file + ": skipped 1 missing value (line 4)");
    assertThat(options.numbered()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"analyze", "replay", "backtest", "publish", "demo"})
  void layoutIsPrintedAndTheCommandStops(String command) throws IOException {
    Path file = Files.writeString(folder.resolve("x.csv"), "date,open,close\n2024-01-30,1,2\n");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args = {command, "--layout", "--value", "open", file.toString()};
    assertThat(Main.run(args, new PrintWriter(out), new PrintWriter(err))).isZero();
    assertThat(out.toString())
        .startsWith(file.toString())
        .contains("column \"open\"")
        .hasLineCount(7);
    assertThat(err.toString()).isEmpty();

    String[] noFile = {command, "--layout"};
    assertThat(Main.run(noFile, new PrintWriter(out), new PrintWriter(err))).isEqualTo(2);
    assertThat(err.toString()).contains("--layout takes a FILE");
  }

  @Test
  void numberingIsKnownByTheFirstObservation() throws IOException {
    Path file = Files.writeString(folder.resolve("x.txt"), "1\n");
    FileOptions options = new FileOptions();
    List<Boolean> numbered = new ArrayList<>();
    options.read(
        file.toString(),
        new PrintWriter(new StringWriter()),
        observation -> numbered.add(options.numbered()));
    assertThat(numbered).containsExactly(true);
  }
}
