package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.Skips.Cause;
import dev.tailwatch.ingest.file.layout.Column;
import dev.tailwatch.ingest.file.layout.Layout;
import dev.tailwatch.ingest.file.layout.Layout.Order;
import dev.tailwatch.ingest.file.source.TextSource;
import dev.tailwatch.model.Observation;
import dev.tailwatch.text.Excerpt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The second stage: it reads a file by its layout, and hands over the observations in order. */
final class Delivery implements RowReader.Readings {
  /** The share of all the work that is done once the rows are in the spool. */
  private static final double SPOOLED = 0.5;

  private final Layout layout;
  private final Survey survey;
  private final ObservationFile.Listener listener;
  private final Spool spool;
  private final Skips skips = new Skips();
  private final BitSet delivered = new BitSet();
  private long observations;
  private long converted;
  private String firstConversion = "";

  Delivery(Layout layout, Survey survey, ObservationFile.Listener listener) {
    this.layout = layout;
    this.survey = survey;
    this.listener = listener;
    this.spool = new Spool(layout.order());
  }

  /** Each note of its summary begins with the file's {@code label}. */
  FileSummary run(String label) throws IOException {
    boolean numbered = layout.roles().time() == null;
    listener.started(numbered);
    RowReader rows =
        new RowReader(layout.roles(), layout.order() == Order.FROM_THE_END, survey, skips, this);
    TextSource text = survey.source.until(layout.order() == Order.AS_THEY_STAND ? 1 : SPOOLED);
    try (spool) {
      layout.table().scan(text, rows);
      spool.drain(
          share -> listener.progress(SPOOLED + (1 - SPOOLED) * share),
          item -> emit(survey.series.all().get(item.series()), item.time(), item.value()));
    }
    listener.progress(1);
    List<String> notes = new ArrayList<>(survey.notes);
    if (converted > 0) {
      notes.add(
          "converted %s to the commonest unit of the series, first %s"
              .formatted(Skips.count(converted, "value"), firstConversion));
    }
    notes.addAll(skips.summary());
    notes.replaceAll(note -> label + ": " + note);
    return new FileSummary(observations, delivered.cardinality(), skips.total(), numbered, notes);
  }

  @Override
  public void accept(
      long line, Column column, FileSeries.Entry entry, long time, double value, String unit)
      throws IOException {
    double result = entry.convert(value, unit);
    if (!Double.isFinite(result)) {
      skips.add(
          Cause.OTHER_UNIT,
          line,
          column,
          () -> Excerpt.quoted(unit) + " cannot be converted to " + entry.unit());
      return;
    }
    if (result != value && converted++ == 0) {
      firstConversion = Excerpt.quoted(unit) + " to " + entry.unit() + " at line " + line;
    }
    if (layout.order() == Order.AS_THEY_STAND) {
      emit(entry, time, result);
    } else {
      spool.add(new Spool.Item(time, entry.id, result));
    }
  }

  private void emit(FileSeries.Entry entry, long time, double value) {
    observations++;
    if (!delivered.get(entry.id) && entry.labels != null) {
      listener.labelled(entry.name, entry.labels);
    }
    delivered.set(entry.id);
    listener.observation(new Observation(entry.name, time, value));
  }
}
