package dev.tailwatch.monitor;

import dev.tailwatch.Given;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Skip;
import dev.tailwatch.monitor.state.PageStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps all that a monitor says, and the pages that it stores. */
public final class Recorder implements SeriesMonitor.Listener, PageStore {
  /** Reading settings takes longer than a restart. */
  private static final Map<List<String>, SeriesSettings> READ = new ConcurrentHashMap<>();

  public final List<Estimate> estimates = new ArrayList<>();
  public final List<Alert> alerts = new ArrayList<>();
  public final List<Skip> skips = new ArrayList<>();
  public final Map<Integer, byte[]> pages = new TreeMap<>();
  public final List<Skip> warnings = new ArrayList<>();
  public final List<String> doubts = new ArrayList<>();
  public int late;

  public SeriesMonitor monitor(String... settings) {
    SeriesSettings read =
        READ.computeIfAbsent(List.of(settings), unused -> Given.settings(settings).forSeries("s"));
    return new SeriesMonitor("s", read, this);
  }

  /** Saves a monitor, and continues it in a new one. */
  public SeriesMonitor restart(SeriesMonitor monitor, String... settings) {
    monitor.save(this, 0);
    SeriesMonitor restarted = monitor(settings);
    restarted.load(this);
    return restarted;
  }

  public List<Estimate> countDriven() {
    return estimates.stream()
        .filter(estimate -> estimate.trigger() == Estimate.Trigger.COUNT)
        .toList();
  }

  /** Observes {@code values[from..to)}, one a second. */
  public static void feed(SeriesMonitor monitor, double[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      monitor.observe(i * 1_000_000L, values[i]);
    }
  }

  @Override
  public void estimate(Estimate estimate) {
    estimates.add(estimate);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
  }

  @Override
  public void skipped(Skip reason) {
    skips.add(reason);
  }

  @Override
  public void firstSkipped(Skip reason) {
    warnings.add(reason);
  }

  @Override
  public void doubted(String doubt) {
    doubts.add(doubt);
  }

  @Override
  public void late() {
    late++;
  }

  @Override
  public byte[] get(int page) {
    return pages.get(page);
  }

  @Override
  public void put(int page, byte[] bytes) {
    pages.compute(page, (unused, old) -> bytes);
  }
}
