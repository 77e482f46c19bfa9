package dev.tailwatch.book;

import dev.tailwatch.evt.forecast.RiskForecaster;
import dev.tailwatch.model.BookRisk;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.Observation;
import dev.tailwatch.monitor.forecast.Revaluation;
import dev.tailwatch.stage.Member;
import dev.tailwatch.stage.Tick;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.state.Stored;
import dev.tailwatch.text.Excerpt;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a series of what the positions that were held made in each tick.
 *
 * <p>Its forecasts are to be for the positions that are held next. So whenever those are others
 * than the series' past was valued with, or a past price has changed, that past is valued again and
 * the series learns anew from it. This is filtered historical simulation (Barone-Adesi,
 * Giannopoulos and Vosper, 1999), with one filter on the book's own profit and loss.
 */
public final class Book implements Whole {
  /**
   * The values of quantities and of foreign positions move with every price. The past is valued
   * again once they have moved by this share of the gross value. {@code bin/study books} shows the
   * forecasts' error and the cost beside those of doing so at each tick.
   */
  static final double DRIFT = 0.02;

  private final String name;
  private final Positions positions;
  private final double drift;
  private final Results out;

  private final @Stored(1) Closes closes;
  private final @Stored(2) Shares shares;

  // What the series' past was last valued with.
  private @Stored(3) long valuedFingerprint;
  private @Stored(4) double[] valued = {};

  /** The date of the positions in {@link #valuation}. */
  private transient long date;

  /** Null until it is first needed, and after a new series has come. */
  private transient @Nullable Valuation valuation;

  /** Whether something may have changed outside a tick: a past price, or at a start the file. */
  private transient boolean unsettled = true;

  private transient @Nullable Standing shown;
  private transient boolean toldOfHistory;

  /** Keeps the prices for so many past ticks. */
  Book(String name, Positions positions, int past, double drift, Results out) {
    this.name = name;
    this.positions = positions;
    this.drift = drift;
    this.out = out;
    closes = new Closes(positions, past);
    shares = new Shares(closes, past);
  }

  public String name() {
    return name;
  }

  @Override
  public void tick(Tick tick) {
    for (Member member : tick.members()) {
      for (Contribution said : member.now()) {
        put(member.name(), Math.min(said.timeMicros(), tick.timeMicros()), said);
      }
    }
    if (!closes.opens(tick)) {
      settle();
      return;
    }
    if (closes.newest() < 0) {
      closes.close(tick);
      return;
    }
    Valuation held = holdAt(tick.timeMicros());
    byte[] before = closes.row(closes.newest());
    closes.close(tick);
    double profit = held.profit(held.exposures(before), before, closes.row(closes.newest()));
    shares.add(closes.newest(), profit);
    show(held);
    out.observation(new Observation(name, tick.timeMicros(), profit));
    unsettled = true;
    settle();
  }

  @Override
  public boolean amend(String series, Contribution late) {
    put(series, late.timeMicros(), late);
    boolean isYoung = closes.newest() >= 0 && closes.newest() < RiskForecaster.WARM_UP;
    if (isYoung && !toldOfHistory && late.timeMicros() < Prices.startMicros(closes.row(0))) {
      toldOfHistory = true;
      out.warning(
          "The book %s cannot use prices from before its first tick; give it a new name, and then publish its history first"
              .formatted(Excerpt.of(name, 200)));
    }
    return true;
  }

  private void put(String series, long timeMicros, Contribution said) {
    if (said instanceof Contribution.Value price && closes.put(series, timeMicros, price.value())) {
      valuation = null;
    }
    unsettled = true;
  }

  /** Makes the forecast one for the positions of the next tick. */
  @Override
  public boolean settle() {
    boolean due = unsettled && closes.newest() > 0;
    if (due) {
      show(holdAt(closes.nextMicros()));
    }
    unsettled = false;
    return due;
  }

  /** The positions at a time, with which the series' past is valued from now on. */
  private Valuation holdAt(long timeMicros) {
    boolean amended = closes.settle();
    if (valuation == null || date != positions.dateAt(timeMicros)) {
      date = positions.dateAt(timeMicros);
      valuation = new Valuation(positions.from(date), closes);
    }
    Valuation held = valuation;
    double[] exposures = held.exposures(closes.row(closes.newest()));
    if (amended || held.fingerprint != valuedFingerprint || shares.isOutdated()) {
      revalue(held, exposures, Revaluation.CHANGE);
    } else if (hasDrifted(exposures)) {
      revalue(held, exposures, Revaluation.DRIFT);
    }
    return held;
  }

  private boolean hasDrifted(double[] exposures) {
    if (exposures.length != valued.length) {
      return true;
    }
    double moved = 0;
    double gross = 0;
    for (int i = 0; i < exposures.length; i++) {
      if (Double.isNaN(exposures[i]) != Double.isNaN(valued[i])) {
        return true;
      }
      if (!Double.isNaN(valued[i])) {
        moved += Math.abs(exposures[i] - valued[i]);
        gross += Math.abs(valued[i]);
      }
    }
    return moved > drift * gross;
  }

  private double[] revalue(Valuation held, double[] exposures, Revaluation cause) {
    valuedFingerprint = held.fingerprint;
    valued = exposures;
    double[] past = held.past(exposures, closes);
    shares.startOver(past);
    if (past.length > 0) {
      out.change(name, monitor -> monitor.revalue(past, cause));
    }
    return past;
  }

  /** Tells the series of its positions, if they have changed. */
  private void show(Valuation held) {
    Standing now = Standing.of(held, shares.of(held, valued), closes);
    if (shown != null && now.isSameAs(shown)) {
      return;
    }
    BookRisk risk = now.record();
    if (risk.note() != null && (shown == null || now.isWorseThan(shown))) {
      out.warning("In the book " + Excerpt.of(name, 200) + ", " + risk.note());
    }
    shown = now;
    out.change(name, monitor -> monitor.show(risk));
  }

  /** What the present positions would have made in each tick that is kept, oldest first. */
  public List<Observation> revalued() {
    if (closes.newest() < 1) {
      return List.of();
    }
    Valuation held = holdAt(closes.nextMicros());
    double[] past = revalue(held, held.exposures(closes.row(closes.newest())), Revaluation.CHANGE);
    show(held);
    return IntStream.range(0, past.length)
        .mapToObj(
            i ->
                new Observation(
                    name, Prices.timeMicros(closes.row(closes.first() + 1 + i)), past[i]))
        .toList();
  }

  /** The positions with their worst days and their tail dependence; empty before two ticks. */
  public Optional<BookRisk> review() {
    return Optional.ofNullable(shown).map(now -> new Review(now, closes).record());
  }

  /** What was carried, left out or odd, a line each. */
  public List<String> notes() {
    return PriceNotes.of(closes).stream().map(note -> name + ": " + note).toList();
  }
}
