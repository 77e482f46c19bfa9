package dev.tailwatch.monitor;

import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.prepare.Readings;
import dev.tailwatch.monitor.state.SeriesPages;
import org.jspecify.annotations.Nullable;

/**
 * What a series' source says beyond its values: what kind of reading each is, and that it has
 * ended.
 */
final class SeriesSource {
  /** Hears what comes of the readings, and of an end. */
  interface Listener extends Readings.Listener {
    /** The source says that the series ended at this time. It may yet go on. */
    void marked(long timeMicros);

    /** It has not gone on for as long as the settings allow. */
    void over();
  }

  private final SeriesSettings settings;
  private final Listener out;

  /** Null while the series has had events only. */
  private @Nullable Readings readings;

  private @Nullable Ending ending;

  SeriesSource(SeriesSettings settings, Listener out) {
    this.settings = settings;
    this.out = out;
  }

  /** Whether the series has had nothing but events. */
  boolean isPlain() {
    return readings == null;
  }

  void add(long timeMicros, double value, Reading reading) {
    if (reading.kind() != Reading.Kind.END) {
      readings().add(timeMicros, value, reading);
    } else if (timeMicros >= readings().arrivedMicros() && !settings.endAfter().isZero()) {
      mark(timeMicros);
    }
  }

  private void mark(long timeMicros) {
    readings().add(timeMicros, 0, Reading.END);
    if (ending == null) {
      ending = new Ending(timeMicros, false);
      out.marked(timeMicros);
    }
  }

  private Readings readings() {
    if (readings == null) {
      readings = new Readings(settings.window().size(), settings.transform(), out);
    }
    return readings;
  }

  /** Call when something new has come for a time, which undoes an earlier end. */
  void goesOnAt(long timeMicros) {
    if (ending != null && timeMicros > ending.timeMicros()) {
      endBy(timeMicros);
      ending = null;
    }
  }

  long dueMicros() {
    if (ending != null) {
      return ending.over() ? Long.MAX_VALUE : Math.max(1, Micros.of(settings.endAfter()));
    }
    return readings == null ? Long.MAX_VALUE : readings.dueMicros();
  }

  void quietFor(long micros) {
    if (ending != null) {
      endBy(ending.timeMicros() + micros);
    } else if (readings != null && readings.quietFor(micros) && !settings.endAfter().isZero()) {
      mark(readings.arrivedMicros());
    }
  }

  void endBy(long timeMicros) {
    if (ending != null
        && !ending.over()
        && timeMicros - ending.timeMicros() >= Micros.of(settings.endAfter())) {
      ending = new Ending(ending.timeMicros(), true);
      out.over();
    }
  }

  boolean hasEnded() {
    return ending != null && ending.over();
  }

  @Nullable Ending ending() {
    return ending;
  }

  byte @Nullable [] save(SeriesPages.Writer pages) {
    return readings == null ? null : pages.write(null, readings);
  }

  /** Under another transform the readings start afresh, unless the series has ended. */
  void load(SeriesPages.Reader pages, RootPage root, boolean sameScale) {
    ending = root.ending();
    if (root.readings() != null && (sameScale || ending != null)) {
      pages.read(null, root.readings(), readings());
    }
  }
}
