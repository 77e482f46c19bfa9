package dev.tailwatch.model;

import static dev.tailwatch.model.Figures.orAbsent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.time.Instant;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A record of the alerts topic. An alert fires once and resolves once, both under the same id.
 * Levels are in the sign of the series. A figure that is not finite is absent.
 *
 * @param since when the change most likely began
 * @param before γ, θ or the high quantile before the change; for an extreme event, the return
 *     level; for a breach, the forecast level; for a silence, its limit in seconds
 * @param after the same since the change, or on resolving, lately; for an extreme event, the
 *     observation, or on resolving, the peak of its burst; for a silence that has ended, its
 *     length; for a limit, a loss or a breach, the figure that passed it
 * @param evidence for a shift, its size in standard errors, on the scale of a normal z
 * @param returnPeriod for an extreme event, in how many observations one such burst is expected
 * @param limit the plain limit that was crossed, if that is what raised the alert
 * @param resolution why the alert resolved; null while it fires
 * @param expected for an extreme event, the value that was expected in its place
 * @param labels the series' labels; a monitor knows none, so they are added as the alert leaves it
 */
@JsonPropertyOrder({"type", "schema"})
public record Alert(
    String id,
    String series,
    Tail tail,
    Instant time,
    long seq,
    Kind kind,
    State state,
    Direction direction,
    Severity severity,
    Instant since,
    @Nullable Double before,
    @Nullable Double after,
    String summary,
    @Nullable Double evidence,
    @Nullable Double returnPeriod,
    @Nullable Double limit,
    @Nullable Resolution resolution,
    @Nullable Double expected,
    Map<String, String> labels) {

  public Alert {
    before = orAbsent(before);
    after = orAbsent(after);
    evidence = orAbsent(evidence);
    returnPeriod = orAbsent(returnPeriod);
    limit = orAbsent(limit);
    expected = orAbsent(expected);
    // A record without labels has no such field.
    labels =
        Collections.unmodifiableMap(new TreeMap<>(Objects.requireNonNullElse(labels, Map.of())));
  }

  public Alert withLabels(Map<String, String> given) {
    return with(summary, given);
  }

  public Alert withSummary(String text) {
    return with(text, labels);
  }

  /** The record that ends this alert, at the given observation. */
  public Alert resolved(Instant at, long atSeq, Resolution why, String text) {
    return new Builder(id, series, tail, at, atSeq, kind)
        .direction(direction)
        .severity(severity)
        .since(since)
        .before(Objects.requireNonNullElse(before, Double.NaN))
        .limit(Objects.requireNonNullElse(limit, Double.NaN))
        .resolution(why)
        .summary(text)
        .build();
  }

  private Alert with(String text, Map<String, String> given) {
    return new Alert(
        id,
        series,
        tail,
        time,
        seq,
        kind,
        state,
        direction,
        severity,
        since,
        before,
        after,
        text,
        evidence,
        returnPeriod,
        limit,
        resolution,
        expected,
        given);
  }

  @JsonProperty
  String type() {
    return "alert";
  }

  @JsonProperty
  int schema() {
    return 1;
  }

  /** What changed. */
  public enum Kind {
    TAIL_HEAVINESS,
    CLUSTERING,
    TAIL_LEVEL,
    EXTREME_EVENT,
    NO_DATA,
    VALUE_AT_RISK,
    EXPECTED_SHORTFALL,
    LOSS,
    BREACH;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether this record opens or closes the alert. */
  public enum State {
    FIRING,
    RESOLVED
  }

  /** Up always means worse: a heavier tail, more clustering, a more extreme level. */
  public enum Direction {
    UP,
    DOWN
  }

  /** Why an alert resolved. */
  public enum Resolution {
    /** The series is back where it was, or the burst is over. */
    RETURNED,
    /** The new regime is the baseline from now on. */
    ACCEPTED,
    /** Things got much worse, and a new alert of the same kind takes over. */
    SUPERSEDED,
    /** The series has ended, was forgotten, or is now watched in another way. */
    EXPIRED,
    /** The settings no longer ask for this alert. */
    DISABLED,
    /** The value that raised it was replaced by another of the same time. */
    CORRECTED
  }

  /** From least to most urgent. */
  public enum Severity {
    INFO,
    WARNING,
    CRITICAL
  }

  /** Fills an alert by name. It fires unless it is given a resolution. */
  public static final class Builder {
    private final String id;
    private final String series;
    private final Tail tail;
    private final Instant time;
    private final long seq;
    private final Kind kind;
    private Direction direction = Direction.UP;
    private Severity severity = Severity.WARNING;
    private Instant since;
    private @Nullable Double before;
    private @Nullable Double after;
    private String summary = "";
    private @Nullable Double evidence;
    private @Nullable Double returnPeriod;
    private @Nullable Double limit;
    private @Nullable Resolution resolution;
    private @Nullable Double expected;

    public Builder(String id, String series, Tail tail, Instant time, long seq, Kind kind) {
      this.id = id;
      this.series = series;
      this.tail = tail;
      this.time = time;
      this.seq = seq;
      this.kind = kind;
      since = time;
    }

    public Builder direction(Direction value) {
      direction = value;
      return this;
    }

    public Builder severity(Severity value) {
      severity = value;
      return this;
    }

    public Builder since(Instant value) {
      since = value;
      return this;
    }

    public Builder before(double value) {
      before = value;
      return this;
    }

    public Builder after(double value) {
      after = value;
      return this;
    }

    public Builder summary(String value) {
      summary = value;
      return this;
    }

    public Builder evidence(double value) {
      evidence = value;
      return this;
    }

    public Builder returnPeriod(double value) {
      returnPeriod = value;
      return this;
    }

    public Builder limit(double value) {
      limit = value;
      return this;
    }

    public Builder resolution(@Nullable Resolution value) {
      resolution = value;
      return this;
    }

    public Builder expected(double value) {
      expected = value;
      return this;
    }

    public Alert build() {
      return new Alert(
          id,
          series,
          tail,
          time,
          seq,
          kind,
          resolution == null ? State.FIRING : State.RESOLVED,
          direction,
          severity,
          since,
          before,
          after,
          summary,
          evidence,
          returnPeriod,
          limit,
          resolution,
          expected,
          Map.of());
    }
  }
}
