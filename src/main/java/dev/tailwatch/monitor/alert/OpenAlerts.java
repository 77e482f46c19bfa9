package dev.tailwatch.monitor.alert;

import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.model.Alert.Resolution;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The alerts that fire for one series and tail. It makes both records of each, under one id. */
final class OpenAlerts {
  private final String series;
  private final Tail tail;
  private final Window window;
  private final Consumer<Alert> out;
  private final @Stored(1) List<OpenAlert> open = new ArrayList<>();

  OpenAlerts(String series, Tail tail, Window window, Consumer<Alert> out) {
    this.window = window;
    this.out = out;
    this.series = series;
    this.tail = tail;
  }

  /** The firing alert of a kind that a plain limit raised, or the one that its detector raised. */
  @Nullable OpenAlert find(Kind kind, boolean limit) {
    for (int i = 0; i < open.size(); i++) {
      OpenAlert alert = open.get(i);
      if (alert.kind() == kind && alert.isLimit() == limit) {
        return alert;
      }
    }
    return null;
  }

  List<OpenAlert> firing() {
    return List.copyOf(open);
  }

  /** Publishes the firing record, to which {@code details} adds what only that record has. */
  void fire(OpenAlert alert, UnaryOperator<Alert.Builder> details) {
    open.add(alert);

    out.accept(details.apply(record(alert, alert.timeMicros(), alert.seq())).build());
  }

  /** Publishes the resolving record, at the newest observation. */
  void resolve(OpenAlert alert, Resolution why, double after, String summary) {
    resolve(alert, window.time(window.count()), window.count(), why, after, summary);
  }

  void resolve(
      OpenAlert alert, long timeMicros, long seq, Resolution why, double after, String summary) {
    open.remove(alert);

    out.accept(
        record(alert, timeMicros, seq).resolution(why).after(after).summary(summary).build());
  }

  private Alert.Builder record(OpenAlert alert, long timeMicros, long seq) {
    return new Alert.Builder(
            id(alert), series, tail, Micros.toInstant(timeMicros), seq, alert.kind())
        .direction(alert.direction())
        .severity(alert.severity())
        .since(Micros.toInstant(alert.sinceMicros()))
        .before(alert.before())
        .limit(alert.limit());
  }

  /**
   * The time is part of it because a series that expired counts from 1 again. A silence goes by its
   * start, since when it is noticed depends on the wall clock.
   */
  private String id(OpenAlert alert) {
    String source = alert.kind() + (alert.isLimit() ? " limit " : " ") + tail;
    long time = alert.kind() == Kind.NO_DATA ? alert.sinceMicros() : alert.timeMicros();
    String name = source + " " + alert.seq() + " " + time + " " + series;
    return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
  }
}
