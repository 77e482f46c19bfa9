package dev.tailwatch.monitor;

import dev.tailwatch.evt.sample.Tuned;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Reading;
import dev.tailwatch.model.Tail;
import dev.tailwatch.model.WholeKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one series has yet to tell each kind of whole that it is in. Nothing of it is stored. */
public final class Contributions {
  /** This share of the default least change matters when many series move. Chosen by judgement. */
  @Tuned(low = 0.05, high = 0.3)
  private static final double TOGETHER = 0.1;

  private final Map<WholeKind, List<Contribution>> waiting = new EnumMap<>(WholeKind.class);

  Contributions(Set<WholeKind> kinds) {
    kinds.forEach(kind -> waiting.put(kind, new ArrayList<>(0)));
  }

  /** What has come since the last {@link #clear}, oldest first. */
  public List<Contribution> to(WholeKind kind) {
    return waiting.getOrDefault(kind, List.of());
  }

  public boolean isEmpty() {
    for (List<Contribution> told : waiting.values()) {
      if (!told.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** Forgets them, since they have been passed on. */
  public void clear() {
    waiting.replaceAll((kind, told) -> told.isEmpty() ? told : new ArrayList<>(0));
  }

  /** A value in its place in time, before the transform. */
  void raw(long timeMicros, double value) {
    if (isPrice()) {
      add(WholeKind.BOOK, new Contribution.Value(timeMicros, value));
    }
  }

  /** Whether it is a price of some book, to which even one below zero matters. */
  boolean isPrice() {
    return waiting.containsKey(WholeKind.BOOK);
  }

  void histogram(long timeMicros, Reading interval) {
    add(WholeKind.AGGREGATE, new Contribution.Counts(timeMicros, interval));
  }

  /** An observation that the tails have just judged. */
  void observed(long timeMicros, double value, TailMonitor[] tails) {
    if (waiting.containsKey(WholeKind.AGGREGATE)) {
      add(WholeKind.AGGREGATE, new Contribution.Value(timeMicros, value));
    }
    if (!waiting.containsKey(WholeKind.GROUP) || tails.length == 0) {
      return;
    }
    double expected = tails[0].expected();
    boolean rises = false;
    boolean falls = false;
    int firing = 0;
    int limits = 0;
    for (TailMonitor tail : tails) {
      rises |= tail.tail() != Tail.LOWER;
      falls |= tail.tail() == Tail.LOWER;
      for (Alert alert : tail.firing()) {
        if (alert.limit() != null || alert.kind() == Alert.Kind.BREACH) {
          limits = Contribution.Judged.with(limits, alert);
        } else {
          firing = Contribution.Judged.with(firing, alert);
        }
      }
    }
    double watched = tails[0].tail() == Tail.ABSOLUTE ? Math.abs(value) : value;
    add(
        WholeKind.GROUP,
        new Contribution.Judged(
            timeMicros,
            watched,
            expected,
            (float) tails[0].spread(timeMicros),
            (float) tails[0].leastChange(timeMicros, expected, 1),
            (float) tails[0].leastChange(timeMicros, expected, TOGETHER),
            rises,
            falls,
            firing,
            limits));
  }

  /** A silence is dated by the data, so that it is the same live as in a replay. */
  void alerted(Alert alert) {
    Double limitSeconds = alert.before();
    if (alert.kind() == Alert.Kind.NO_DATA
        && alert.state() == Alert.State.FIRING
        && limitSeconds != null) {
      long noticed = Micros.of(alert.since()) + Math.round(1e6 * limitSeconds);
      add(WholeKind.GROUP, new Contribution.Silence(noticed));
    }
  }

  void ended(long timeMicros) {
    waiting.values().forEach(told -> told.add(new Contribution.End(timeMicros)));
  }

  private void add(WholeKind kind, Contribution contribution) {
    List<Contribution> told = waiting.get(kind);
    if (told != null) {
      told.add(contribution);
    }
  }
}
