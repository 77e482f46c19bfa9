package dev.tailwatch.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.Given;
import dev.tailwatch.cli.Invocation;
import dev.tailwatch.cli.Main;
import dev.tailwatch.process.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The released commands keep their flags, and their records keep their fields. */
class ReleasedCommandsTest {
  @EachRelease
  void everyCommandStillTakesItsFlagsAndArguments(Release release) throws IOException {
    release.assertAllStillThere("flags.txt", flags());
  }

  @EachRelease
  void everyModelCanStillBeSimulated(Release release) throws IOException {
    release.assertAllStillThere("models.txt", models());
  }

  @Test
  void recordsStillHaveEveryFieldWithItsType(@TempDir Path folder) throws IOException {
    Set<String> today = records(folder);

    for (Release release : Release.all()) {
      release.assertAllStillThere("records.txt", today);
    }
  }

  static Set<String> flags() {
    Set<String> flags = new TreeSet<>();
    new CommandLine(Main.class)
        .getSubcommands()
        .forEach((name, command) -> describe(name, command.getCommandSpec(), flags));
    return flags;
  }

  static List<String> models() {
    return Model.catalogue().stream().map(line -> line.strip().split("\\s")[0]).toList();
  }

  /**
   * The fields of runs that between them fill every one, and the columns of the forecasts' file.
   */
  static Set<String> records(Path folder) throws IOException {
    Path forecasts = folder.resolve("forecasts.csv");
    List<Run> runs =
        List.of(
            Run.of(
                Given.shifting(20_000, 5),
                "replay",
                "--set=alerts.clustering.below=0.8",
                "--set=alerts.extreme_event.return_period=2000"),
            Run.of(
                Model.parse("gaussian").sample(1000, 1),
                "replay",
                "--tail=both",
                "--set=estimate.every=50"),
            Run.of(Model.parse("frechet:1.5").sample(3000, 1), "analyze", "--tail=absolute"),
            Run.of(IntStream.range(1, 500).mapToDouble(i -> 1000.0 / i).toArray(), "analyze"),
            Run.of(new double[500], "analyze"),
            Run.of(Model.parse("garch").sample(3000, 1), "backtest", "--forecasts=" + forecasts),
            Run.of(Story.WEEKLY),
            Run.of(Story.STEP),
            Run.of(Story.VOLATILE),
            Run.of(Story.RATE),
            Run.of(Story.SILENT));
    Set<String> fields = new TreeSet<>();
    for (Run run : runs) {
      run.records(folder)
          .forEach(record -> fields.addAll(Fields.of(record.path("type").asText(), record)));
    }
    String[] columns = Files.readAllLines(forecasts).get(0).split(",", -1);
    IntStream.range(0, columns.length)
        .forEach(i -> fields.add("--forecasts " + i + " " + columns[i]));
    return fields;
  }

  /** A line for each count of values, up to two, that a flag or the command itself takes. */
  private static void describe(String command, CommandSpec spec, Set<String> today) {
    for (int count = 0; count <= 2; count++) {
      for (OptionSpec option : spec.options()) {
        if (option.arity().contains(count)) {
          for (String name : option.names()) {
            today.add(command + " " + name + " VALUE".repeat(count));
          }
        }
      }
      int least = spec.positionalParameters().stream().mapToInt(each -> each.arity().min()).sum();
      long most = spec.positionalParameters().stream().mapToLong(each -> each.arity().max()).sum();
      if (least <= count
          && count <= most
          && spec.options().stream().noneMatch(OptionSpec::required)) {
        today.add(command + " ARGUMENT".repeat(count));
      }
    }
  }

  /** A command, and the rows of its file. */
  private record Run(List<String> rows, List<String> command) {
    static Run of(double[] values, String... command) {
      return new Run(Arrays.stream(values).mapToObj(String::valueOf).toList(), List.of(command));
    }

    static Run of(Story story) {
      Stream<String> rows = story.inputs().stream().map(each -> each.micros() + "," + each.value());
      Stream<String> settings = Stream.of(story.settings()).map(each -> "--set=" + each);
      return new Run(
          Stream.concat(Stream.of("time,value"), rows).toList(),
          Stream.concat(Stream.of("replay"), settings).toList());
    }

    List<JsonNode> records(Path folder) throws IOException {
      Path file = Files.write(folder.resolve("s.csv"), rows);
      Invocation run =
          Invocation.of(
              Stream.concat(command.stream(), Stream.of(file.toString(), "--json"))
                  .toArray(String[]::new));
      assertThat(run.status()).as(run.err()).isZero();
      return run.out().lines().map(Fields::json).toList();
    }
  }
}
