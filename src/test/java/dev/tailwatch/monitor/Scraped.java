package dev.tailwatch.monitor;

import dev.tailwatch.Given;
import dev.tailwatch.config.Settings;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The monitors of some metrics, which are scraped every 15 s. */
final class Scraped implements Consumer<Observation> {
  private static final long START_MICROS = 1_735_689_600_000_000L;
  private static final long STEP_MICROS = 15_000_000;

  final Map<String, SeriesMonitor> monitors = new TreeMap<>();
  private final Map<String, Recorder> recorders = new HashMap<>();
  private final HistogramSeries bySeries;
  private Settings settings;

  Scraped(String... given) {
    settings = Given.settings(given);
    bySeries = new HistogramSeries(name -> settings.forSeries(name), this::take);
  }

  static long time(int scrape) {
    return START_MICROS + scrape * STEP_MICROS;
  }

  static int scrapeOf(Alert alert) {
    return (int) ((Micros.of(alert.time()) - START_MICROS) / STEP_MICROS);
  }

  void add(String series, int scrape, double value, Reading reading) {
    accept(new Observation(series, time(scrape), value, reading));
  }

  @Override
  public void accept(Observation observation) {
    bySeries.accept(observation);
  }

  private void take(Observation observation) {
    monitors
        .computeIfAbsent(observation.series(), this::fresh)
        .observe(observation.timeMicros(), observation.value(), observation.reading());
  }

  private SeriesMonitor fresh(String name) {
    return new SeriesMonitor(name, settings.forSeries(name), said(name));
  }

  /** Saves every series, and continues it in a new monitor. */
  void restart() {
    monitors.replaceAll(
        (name, monitor) -> {
          monitor.save(said(name), 0);
          SeriesMonitor next = fresh(name);
          next.load(said(name));
          return next;
        });
  }

  void restartWith(String... others) {
    settings = Given.settings(others);
    restart();
  }

  Recorder said(String series) {
    return recorders.computeIfAbsent(series, name -> new Recorder());
  }

  double[] window(String series) {
    return monitors.get(series).details().get(0).values();
  }

  List<Tail> tails(String series) {
    return monitors.get(series).summaries().stream().map(each -> each.estimate().tail()).toList();
  }

  /** The alerts above {@code info} that fired. */
  List<Alert> pages(String series) {
    return said(series).alerts.stream()
        .filter(alert -> alert.state() == Alert.State.FIRING)
        .filter(alert -> alert.severity() != Alert.Severity.INFO)
        .toList();
  }
}
