package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the window of one series and tail says at one position: a record of the estimates topic.
 *
 * <p>{@code origin} and {@code threshold} are on the watched scale, where a lower tail is negated
 * and the baseline is taken out. Risk figures are in the sign of the series. A value that does not
 * exist, or is not finite, is null.
 *
 * @param needed while warming up, how many more observations the first estimate takes
 * @param extremalK the k of the extremal index; {@code k} is that of the tail index
 * @param largest the most extreme value of the window, with its return period
 * @param note what a reader should know about the data, whatever the status
 * @param baseline what was taken out before γ and θ were measured; null if that is switched off
 * @param forecast the risk of the next observation, where {@code risk} is that of the window
 * @param book the positions, if the series is a book's profit and loss
 */
@JsonPropertyOrder({"type", "schema"})
public record Estimate(
    String series,
    Tail tail,
    Instant time,
    long seq,
    Trigger trigger,
    Status status,
    @Nullable String reason,
    @Nullable Integer needed,
    int n,
    @Nullable Integer k,
    @Nullable Double origin,
    @Nullable Double threshold,
    @Nullable Index tailIndex,
    @Nullable Index extremalIndex,
    Map<String, Double> estimators,
    @Nullable SecondOrder secondOrder,
    List<Risk> risk,
    List<ReturnLevel> returnLevels,
    @Nullable Double meanClusterSize,
    @Nullable Integer extremalK,
    @Nullable Integer runLength,
    @Nullable ReturnLevel largest,
    @Nullable String note,
    @Nullable Baseline baseline,
    @Nullable Forecast forecast,
    @Nullable BookRisk book) {

  public Estimate {
    origin = orAbsent(origin);
    threshold = orAbsent(threshold);
    tailIndex = orAbsent(tailIndex);
    extremalIndex = orAbsent(extremalIndex);
    estimators = orAbsent(estimators);
    secondOrder = orAbsent(secondOrder);
    risk = orAbsent(risk);
    returnLevels = orAbsent(returnLevels);
    meanClusterSize = orAbsent(meanClusterSize);
    largest = orAbsent(largest);
  }

  public Estimate with(@Nullable Forecast next) {
    return with(note, next, book);
  }

  /** As the estimate of a book, whose note comes first. */
  public Estimate ofBook(BookRisk held) {
    String first = held.note();
    return with(first == null ? note : note == null ? first : first + "; " + note, forecast, held);
  }

  private Estimate with(@Nullable String words, @Nullable Forecast next, @Nullable BookRisk held) {
    return new Estimate(
        series,
        tail,
        time,
        seq,
        trigger,
        status,
        reason,
        needed,
        n,
        k,
        origin,
        threshold,
        tailIndex,
        extremalIndex,
        estimators,
        secondOrder,
        risk,
        returnLevels,
        meanClusterSize,
        extremalK,
        runLength,
        largest,
        words,
        baseline,
        next,
        held);
  }

  @JsonProperty
  String type() {
    return "estimate";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /** Why the estimate was made. Only those made by count are the same in every run. */
  public enum Trigger {
    COUNT,
    TIME,
    END
  }

  /** Whether the headline can be read as it stands. */
  public enum Status {
    OK,
    WARMING_UP,
    LIGHT_TAIL,
    DEGENERATE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A headline index with its 95% interval. */
  public record Index(double value, double low, double high, String estimator) implements Figures {
    @Override
    public boolean finite() {
      return Double.isFinite(value) && Double.isFinite(low) && Double.isFinite(high);
    }
  }

  /** The second-order parameters behind the bias correction. */
  public record SecondOrder(double rho, double beta) implements Figures {
    @Override
    public boolean finite() {
      return Double.isFinite(rho) && Double.isFinite(beta);
    }
  }

  /**
   * The level passed with the given probability.
   *
   * @param reason why no shortfall exists
   * @param low with {@code high}, the quantile's 95% interval
   */
  public record Risk(
      double probability,
      double quantile,
      @Nullable Double expectedShortfall,
      @Nullable String reason,
      @Nullable Double low,
      @Nullable Double high)
      implements Figures {
    public Risk {
      expectedShortfall = orAbsent(expectedShortfall);
      if (orAbsent(low) == null || orAbsent(high) == null) {
        low = null;
        high = null;
      }
    }

    @Override
    public boolean finite() {
      return Double.isFinite(quantile);
    }
  }

  /** The level that a burst passes once in {@code period} observations. */
  public record ReturnLevel(double period, double level) implements Figures {
    @Override
    public boolean finite() {
      return Double.isFinite(period) && Double.isFinite(level);
    }
  }

  /** Fills an estimate by name. What is not set is absent. */
  public static final class Builder {
    private final String series;
    private final Tail tail;
    private final Instant time;
    private final long seq;
    private final Trigger trigger;
    private Status status = Status.OK;
    private @Nullable String reason;
    private @Nullable Integer needed;
    private final int n;
    private @Nullable Integer k;
    private @Nullable Double origin;
    private @Nullable Double threshold;
    private @Nullable Index tailIndex;
    private @Nullable Index extremalIndex;
    private Map<String, Double> estimators = Map.of();
    private @Nullable SecondOrder secondOrder;
    private List<Risk> risk = List.of();
    private List<ReturnLevel> returnLevels = List.of();
    private @Nullable Double meanClusterSize;
    private @Nullable Integer extremalK;
    private @Nullable Integer runLength;
    private @Nullable ReturnLevel largest;
    private @Nullable String note;
    private @Nullable Baseline baseline;

    public Builder(String series, Tail tail, Instant time, long seq, Trigger trigger, int n) {
      this.series = series;
      this.tail = tail;
      this.time = time;
      this.seq = seq;
      this.trigger = trigger;
      this.n = n;
    }

    public Builder status(Status status, String reason) {
      this.status = status;
      this.reason = reason;
      return this;
    }

    public Builder needed(int needed) {
      this.needed = needed;
      return this;
    }

    public Builder tailIndex(Index tailIndex, int k, double origin, double threshold) {
      this.tailIndex = tailIndex;
      this.k = k;
      this.origin = origin;
      this.threshold = threshold;
      return this;
    }

    /** Each formula's own value, and what the formulas were given. */
    public Builder estimators(
        Map<String, Double> estimators, SecondOrder secondOrder, int runLength) {
      this.estimators = estimators;
      this.secondOrder = secondOrder;
      this.runLength = runLength;
      return this;
    }

    public Builder extremalIndex(Index extremalIndex, int extremalK, double meanClusterSize) {
      this.extremalIndex = extremalIndex;
      this.extremalK = extremalK;
      this.meanClusterSize = meanClusterSize;
      return this;
    }

    public Builder risk(List<Risk> risk, List<ReturnLevel> returnLevels, ReturnLevel largest) {
      this.risk = risk;
      this.returnLevels = returnLevels;
      this.largest = largest;
      return this;
    }

    public Builder note(@Nullable String value) {
      note = value;
      return this;
    }

    public Builder baseline(@Nullable Baseline value) {
      baseline = value;
      return this;
    }

    public Estimate build() {
      return new Estimate(
          series,
          tail,
          time,
          seq,
          trigger,
          status,
          reason,
          needed,
          n,
          k,
          origin,
          threshold,
          tailIndex,
          extremalIndex,
          estimators,
          secondOrder,
          risk,
          returnLevels,
          meanClusterSize,
          extremalK,
          runLength,
          largest,
          note,
          baseline,
          null,
          null);
    }
  }
}
