package dev.tailwatch.cli;

import dev.tailwatch.config.EmptyRules;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.report.GroupAdvice;
import dev.tailwatch.report.Progress;
import dev.tailwatch.report.ReplayPage;
import dev.tailwatch.report.ReplayReport;
import dev.tailwatch.stage.SpillFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a file through the monitor, with no broker. */
@Command(
    name = "replay",
    description =
        "Shows the alerts that the service would have raised on a file's history, or Prometheus's.",
    footer = {
      "%nExamples:",
      "  tailwatch replay latency.csv",
      "  tailwatch replay prices.csv --transform log-return --tail lower --html out.html",
      "  tailwatch replay prices.csv --book book.csv --set alerts.value_at_risk.above=500000",
      "  tailwatch replay servers.csv --tail both --group-by host",
      "  tailwatch replay latency.csv --set alerts.extreme_event.return_period=30d",
      "  tailwatch replay --prometheus localhost:9090 --query node_load1 --since 30d",
      "  tailwatch simulate garch --n 50000 | tailwatch replay - --json"
    })
final class ReplayCommand extends FileCommand {
  @Option(
      names = "--json",
      description = "Print the records of the estimates, alerts and incidents topics, one a line.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write the plots as one self-contained page.")
  private @Nullable Path html;

  @Override
  int execute() throws IOException {
    String input = files.input(file);
    Settings settings = settings(Map.of());
    refuseOverwrite(input, settings, "--html", html);
    ReplayPage page = new ReplayPage();
    ReplayReport report = new ReplayReport(settings.plan(), files::numbered, out());
    GroupAdvice advice = new GroupAdvice();
    Consumer<Record> print = json ? this::printJson : report::print;
    boolean advises = !json && !settings.plan().has(WholeKind.GROUP);
    print = advises ? print.andThen(advice::keep) : print;
    Replay replay;
    try (SpillFile spill = new SpillFile()) {
      Consumer<Record> results = html == null ? print : print.andThen(page::keep);
      replay = new Replay(settings::forSeries, settings.plan(), spill, results);
      replay.onTick(report::tick);
      if (html != null) {
        replay.onStart(page::trace);
        replay.onTick(page::keep);
      }
      read(settings, new Progress("Replay", "Replayed", err()), replay::observe);
      replay.finish(!files.numbered());
      replay.reviewBooks();
    }
    ReplayReport.printNotes(replay, err());
    if (!json) {
      report.finish(replay);
    }
    if (advises && !files.numbered()) {
      advice.of(replay.series(), files.withColumns(settings).labels()).ifPresent(out()::println);
    }
    out().flush();
    EmptyRules.of(settings, replay.series().stream().map(Replay.Series::name).toList())
        .forEach(line -> note("Warning: " + line + "."));
    if (html != null) {
      page.write(html, files.title(input), replay);
      note("Wrote " + html);
    }
    return out().checkError() ? 1 : 0;
  }
}
