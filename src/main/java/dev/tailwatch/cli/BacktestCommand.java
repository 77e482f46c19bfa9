package dev.tailwatch.cli;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.BacktestResult;
import dev.tailwatch.model.BacktestSummary;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.replay.BacktestRun;
import dev.tailwatch.report.BacktestReport;
import dev.tailwatch.report.ForecastsCsv;
import dev.tailwatch.report.Progress;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.web.BacktestPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tests the risk forecasts that the service would have made on a file. */
@Command(
    name = "backtest",
    description =
        "Tests the forecasts of value at risk and expected shortfall on a file's history.",
    footer = {
      "%nExamples:",
      "  tailwatch backtest prices.csv --transform log-return --tail lower",
      "  tailwatch backtest prices.csv --book book.csv",
      "  tailwatch backtest returns.csv --tail lower --probability 0.01 --html out.html",
      "  tailwatch backtest prices.csv --transform log-return --tail lower --horizon 10",
      "  tailwatch backtest pnl.csv --tail lower --value pnl --compare var99 --from 2020-01-01",
      "  tailwatch simulate garch --n 10000 | tailwatch backtest - --forecasts out.csv"
    })
final class BacktestCommand extends FileCommand {
  @Option(
      names = "--probability",
      paramLabel = "P",
      split = ",",
      description =
          "The chance of a breach, such as 0.01 for the 99%% level. May be repeated (default:"
              + " 0.025, 0.01 and 0.001).")
  private @Nullable List<Double> probabilities;

  @Option(
      names = "--forecasts",
      paramLabel = "OUT.csv",
      description = "Also write each observation beside the forecast made before it.")
  private @Nullable Path forecasts;

  @Mixin private ScopeOptions scope = new ScopeOptions();

  @Option(names = "--summary", description = "Print only what all series come to.")
  private boolean summary;

  @Option(names = "--json", description = "Print one record for each series, tail and probability.")
  private boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a self-contained page, with the breaches marked.")
  private @Nullable Path html;

  @Override
  int execute() throws IOException {
    String input = files.input(file);
    Settings settings = settings(Map.of("estimators.probabilities", probabilities().toString()));
    for (String source : List.of(input, Objects.requireNonNullElse(scope.compareFile(), input))) {
      refuseOverwrite(source, settings, "--forecasts", forecasts);
      refuseOverwrite(source, settings, "--html", html);
    }
    SpillFile spill = new SpillFile();
    BacktestRun run =
        new BacktestRun(
            settings::forSeries,
            settings.books(),
            spill,
            scope.read(files, input, probabilities(), settings.limits(), err()));
    BacktestPage page = new BacktestPage();
    if (html != null) {
      run.tell(page::met);
    }
    try (spill;
        ForecastsCsv csv = forecasts == null ? null : new ForecastsCsv(forecasts)) {
      if (csv != null) {
        run.tell(csv);
      }
      read(
          settings,
          new Progress("The backtest", "Tested", err()),
          each -> {
            if (!scope.isCompared(each.series())) {
              run.observe(each);
            }
          });
      scope.check(files.numbered());
      run.finish();
    }
    List<List<BacktestResult>> results = run.results();
    List<String> notes = run.notes();
    notes.forEach(this::note);
    if (results.isEmpty()) {
      throw new BadInputException(files.title(input) + ": no series has a forecast to test");
    }
    List<BacktestResult> all = results.stream().flatMap(List::stream).toList();
    List<BacktestSummary> pooled =
        BacktestSummary.of(all).stream().filter(each -> summary || each.series() > 1).toList();
    if (json) {
      (summary ? pooled : all).forEach(this::printJson);
    } else {
      BacktestReport report = new BacktestReport(out(), files.numbered());
      if (!summary) {
        results.forEach(report::series);
      }
      pooled.forEach(each -> report.summary(each, all));
      report.key(all);
    }
    if (html != null) {
      List<String> warnings = Stream.concat(files.warnings().stream(), notes.stream()).toList();
      page.write(
          html,
          new BacktestPage.Heading(files.title(input), files.numbered(), warnings, pooled),
          results,
          series -> run.transform(series).toString());
      note("Wrote " + html);
    }
    return out().checkError() ? 1 : 0;
  }

  /** By default the levels of Basel's shortfall and value at risk, and a rare one. */
  private List<Double> probabilities() {
    List<Double> chosen = probabilities == null ? List.of(0.025, 0.01, 0.001) : probabilities;
    for (double p : chosen) {
      if (!(p > 0 && p <= 0.1)) {
        throw new BadInputException(
            "--probability is the chance of a breach, above 0 and at most 0.1, not "
                + p
                + "; for the 99% level give 0.01");
      }
    }
    return chosen.stream().distinct().toList();
  }
}
