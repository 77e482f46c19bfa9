package dev.tailwatch.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.tailwatch.backtest.TailBacktest;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.SeriesTail;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Each observation, or the sum over the horizon from it on, beside the forecast made before it, one
 * row a probability. The file is opened at the first row, so that a run that fails earlier leaves
 * an older one alone.
 */
public final class ForecastsCsv implements TailBacktest.Listener, AutoCloseable {
  private static final String HEADER =
      "series,tail,seq,time,value,probability,quantile,expected_shortfall";

  private final Path file;
  private @Nullable CsvWriter csv;

  public ForecastsCsv(Path file) {
    this.file = file;
  }

  @Override
  public void met(SeriesTail of, long seq, long timeMicros, double value, Forecast forecast) {
    try {
      if (csv == null) {
        csv = OutputFiles.csv().build(file);
        csv.writeRecord(HEADER.split(",", -1));
      }
      String name = OutputFiles.cell(of.series());
      String time = Micros.toInstant(timeMicros).toString();
      for (Forecast.Level level : forecast.risk()) {
        csv.writeRecord(
            name,
            of.tail().toString(),
            Long.toString(seq),
            time,
            OutputFiles.cell(value),
            OutputFiles.cell(level.probability()),
            OutputFiles.cell(level.quantile()),
            OutputFiles.cell(level.expectedShortfall()));
      }
    } catch (IOException | UncheckedIOException e) {
      throw OutputFiles.unwritable(file, e);
    }
  }

  @Override
  public void close() {
    try {
      if (csv != null) {
        csv.close();
      }
    } catch (IOException e) {
      throw OutputFiles.unwritable(file, e);
    }
  }
}
