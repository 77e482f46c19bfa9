package dev.tailwatch.cli;

import dev.tailwatch.config.Settings;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.monitor.estimate.SampleAnalysis;
import dev.tailwatch.replay.Analysis;
import dev.tailwatch.report.AnalysisReport;
import dev.tailwatch.report.PathsCsv;
import dev.tailwatch.stage.SpillFile;
import dev.tailwatch.web.HtmlReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Estimates from each series of a file as one sample. */
@Command(
    name = "analyze",
    description = "Tells how heavy a file's tail is, and whether its extremes come in bursts.",
    footer = {
      "%nExamples:",
      "  tailwatch analyze latency.csv",
      "  tailwatch analyze prices.csv --transform log-return --tail both --html p.html",
      "  tailwatch analyze prices.csv --book book.csv --html book.html",
      "  tailwatch analyze claims.csv --origin zero --k 56 --json",
      "  tailwatch analyze claims.csv --paths > paths.csv",
      "  tailwatch analyze --prometheus localhost:9090 --query node_load1 --since 30d"
    })
final class AnalyzeCommand extends FileCommand {
  private static final String STANDARD = "-";

  @Option(
      names = "--k",
      paramLabel = "K",
      description =
          "How many of the largest values to use: a count or a fraction, for every estimator; or"
              + " plug_in, best_ratio, largest_run or double_bootstrap, for the tail index.")
  private @Nullable String k;

  @Option(
      names = "--run-length",
      paramLabel = "R",
      description = "Extremes at least R apart are different bursts (default: from the data).")
  private @Nullable Integer runLength;

  @Option(names = "--json", description = "Print one estimate record a series and tail.")
  private boolean json;

  @Option(
      names = "--paths",
      paramLabel = "CSV",
      arity = "0..1",
      fallbackValue = STANDARD,
      description = "Write every estimator against k as CSV, to this file or standard output.")
  private @Nullable String paths;

  @Option(names = "--html", paramLabel = "FILE", description = "Write the plots as one page.")
  private @Nullable Path html;

  @Override
  int execute() throws IOException {
    String input = input();
    Settings settings = settings(overrides());
    refuseOverwrite(input, settings, "--html", html);
    refuseOverwrite(input, settings, "--paths", paths == null ? null : Path.of(paths));
    Settings streaming = overrides().isEmpty() ? settings : settings(Map.of());
    List<SampleAnalysis> analyses;
    try (SpillFile spill = new SpillFile()) {
      Analysis analysis =
          new Analysis(settings::forSeries, streaming::forSeries, settings.books(), spill);
      files.read(input, settings.limits(), err(), fraction -> {}, analysis::observe);
      analysis.endOfInput().forEach(this::note);
      analyses = analysis.finish();
    }
    if (analyses.isEmpty()) {
      throw new BadInputException(input + ": too little data; no observation is left to analyze");
    }
    if (STANDARD.equals(paths)) {
      PathsCsv.write(analyses, out());
    } else {
      Consumer<Estimate> print =
          json ? this::printJson : each -> out().println(AnalysisReport.of(each));
      analyses.stream().map(SampleAnalysis::estimate).forEach(print);
      if (paths != null) {
        PathsCsv.write(analyses, Path.of(paths));
      }
    }
    if (html != null) {
      HtmlReport.write(
          html, files.title(input), analyses.stream().map(SampleAnalysis::detail).toList());
    }
    return 0;
  }

  /** The file to read. In {@code analyze --paths FILE} it is what the option seemed to take. */
  private String input() {
    if (file == null
        && !files.fromPrometheus()
        && paths != null
        && spec.commandLine().getParseResult().originalArgs().contains(paths)) {
      file = paths;
      paths = STANDARD;
    }
    String input = files.input(file);
    if (json && STANDARD.equals(paths)) {
      throw new BadInputException("--json and --paths both print; give --paths a file to write");
    }
    return input;
  }

  private Map<String, String> overrides() {
    Map<String, String> overrides = new LinkedHashMap<>();
    SettingsOptions.putIfGiven(overrides, "estimators.k", k);
    if (k != null && k.matches("[0-9.%]+")) {
      overrides.put("estimators.extremal_k", k);
    }
    SettingsOptions.putIfGiven(overrides, "estimators.run_length", runLength);
    return overrides;
  }
}
