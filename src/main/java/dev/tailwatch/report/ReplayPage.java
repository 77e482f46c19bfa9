package dev.tailwatch.report;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.GroupLog;
import dev.tailwatch.model.GroupSummary;
import dev.tailwatch.model.Incident;
import dev.tailwatch.model.SeriesDetail;
import dev.tailwatch.model.SeriesTail;
import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.replay.Replay;
import dev.tailwatch.web.HtmlReport;
import dev.tailwatch.web.Outline;
import dev.tailwatch.web.Thinned;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The page of a replay: what each series and group said over the whole run, in bounded memory. */
public final class ReplayPage {
  /** Past so many points a history is thinned by half. */
  private static final int MOST_POINTS = 2000;

  /** An alert is a few hundred bytes, and a page with more than these is of no use. */
  private static final int MOST_ALERTS = 5000;

  private final Map<SeriesTail, Kept> kept = new HashMap<>();
  private final Map<String, GroupLog> groups = new HashMap<>();

  private record Kept(Outline outline, Deque<Alert> alerts, Thinned<SeriesDetail.Point> history) {}

  /** Keeps the series' observations, each with what it was judged against at the time. */
  public void trace(String series, SeriesMonitor monitor) {
    Arrays.stream(Tail.values()).forEach(tail -> kept.remove(new SeriesTail(series, tail)));
    monitor.trace(
        (tail, seq, time, value, band) -> {
          Outline outline = of(series, tail).outline;
          outline.add(seq, time, value, band, HtmlReport.mostObservations(kept.size()));
        });
  }

  public void keep(Record record) {
    if (record instanceof Estimate estimate) {
      of(estimate).history.add(SeriesDetail.Point.of(estimate), MOST_POINTS - 1);
    } else if (record instanceof Incident incident) {
      log(incident.group()).add(incident);
    } else if (record instanceof GroupSummary tick) {
      log(tick.group()).add(tick);
    } else if (record instanceof Alert alert) {
      Deque<Alert> alerts = of(alert.series(), alert.tail()).alerts;
      alerts.add(alert);
      if (alerts.size() > MOST_ALERTS) {
        alerts.remove();
      }
    }
  }

  public void write(Path file, String title, Replay replay) {
    List<SeriesDetail> details =
        replay.series().stream()
            .flatMap(each -> each.monitor().details().stream())
            .map(this::overWholeRun)
            .toList();
    Map<GroupSummary, GroupLog.Past> pasts = new HashMap<>();
    replay.groups().forEach(group -> pasts.put(group, log(group.group()).past()));
    HtmlReport.write(
        file, title, details, detail -> of(detail.summary().estimate()).outline, pasts);
  }

  private GroupLog log(String group) {
    return groups.computeIfAbsent(group, name -> GroupLog.ofAllTicks());
  }

  /** The detail of the last window, with the estimates and alerts that were kept. */
  private SeriesDetail overWholeRun(SeriesDetail detail) {
    Estimate last = detail.summary().estimate();
    List<SeriesDetail.Point> points = new ArrayList<>(of(last).history.kept());
    if (points.isEmpty() || points.get(points.size() - 1).seq() < last.seq()) {
      points.add(SeriesDetail.Point.of(last));
    }
    return new SeriesDetail(
        detail.summary(),
        detail.timesMicros(),
        detail.values(),
        points,
        List.copyOf(of(last).alerts),
        detail.diagnostics(),
        List.of(),
        detail.forecasts());
  }

  private Kept of(Estimate estimate) {
    return of(estimate.series(), estimate.tail());
  }

  private Kept of(String series, Tail tail) {
    return kept.computeIfAbsent(
        new SeriesTail(series, tail),
        key -> new Kept(new Outline(tail), new ArrayDeque<>(), new Thinned<>()));
  }
}
