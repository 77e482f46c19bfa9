package dev.tailwatch.monitor.forecast;

import dev.tailwatch.evt.forecast.BaselZone;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import dev.tailwatch.window.Window;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * By how much each of the last 250 observations stayed below its 1% level. A margin is negative for
 * a breach and NaN where there was no forecast. It keeps more digits in a float than a level would.
 */
final class ScoreCard {
  private static final int PAGES = 5;
  private static final int PER_PAGE = BaselZone.DAYS / PAGES;

  private static final Forecast.Zone[] ZONES =
      IntStream.rangeClosed(0, BaselZone.DAYS)
          .mapToObj(breaches -> BaselZone.of(breaches, BaselZone.DAYS, Forecast.SCORED))
          .map(zone -> Forecast.Zone.valueOf(zone.name()))
          .toArray(Forecast.Zone[]::new);

  private static final VarHandle FLOAT =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.BIG_ENDIAN);

  private static final byte[] EMPTY = new byte[PER_PAGE * Float.BYTES];

  static {
    Arrays.fill(EMPTY, (byte) -1); // NaN
  }

  /** By position modulo 250. */
  private final @Stored.In(Section.MARGINS) PageRing pages = new PageRing(PAGES);

  private transient int forecasts;
  private transient int breaches;

  /** Takes every observation in turn, on the watched scale; the level is NaN without a forecast. */
  void add(long seq, double value, double level) {
    if (forecasts == 0 && Double.isNaN(level)) {
      return;
    }
    float margin = (float) (level - value);
    int slot = (int) (seq % BaselZone.DAYS);
    margin = value > level && margin == 0 ? -Float.MIN_VALUE : margin;

    count(margin(slot), -1);
    count(margin, 1);
    FLOAT.set(pages.edit(slot / PER_PAGE, EMPTY), slot % PER_PAGE * Float.BYTES, margin);
  }

  private float margin(int slot) {
    byte[] page = pages.find(slot / PER_PAGE);
    return page == null ? Float.NaN : (float) FLOAT.get(page, slot % PER_PAGE * Float.BYTES);
  }

  private void count(float margin, int sign) {
    forecasts += Float.isNaN(margin) ? 0 : sign;
    breaches += margin < 0 ? sign : 0;
  }

  Forecast.@Nullable Score score() {
    return forecasts == 0 ? null : new Forecast.Score(forecasts, breaches, ZONES[breaches]);
  }

  /** Those that are still in the window, oldest first. */
  List<Forecast.Past> past(Window window, Tail tail) {
    List<Forecast.Past> past = new ArrayList<>();
    long first = Math.max(window.first(), window.count() - BaselZone.DAYS + 1);
    for (long seq = first; seq <= window.count(); seq++) {
      float margin = margin((int) (seq % BaselZone.DAYS));
      if (!Float.isNaN(margin)) {
        double level = Float.isFinite(margin) ? window.value(seq) + margin : Double.NaN;
        past.add(new Forecast.Past(seq, tail.signed(level), margin < 0));
      }
    }
    return past;
  }

  @Stored.AfterLoad
  void countAll() {
    for (int slot = 0; slot < BaselZone.DAYS; slot++) {
      count(margin(slot), 1);
    }
  }
}
