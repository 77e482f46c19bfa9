package dev.tailwatch.ingest.record;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.RecordSink;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.ingest.otlp.Inflation;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a request of OTLP over HTTP holds. Its body is what the Collector would put in a record.
 *
 * @param leftOut how many values gave no observation, by reason
 * @param rejected how many spans or data points are faulty; those filtered out are not
 * @param cause what is wrong with the first of them; empty if none is
 */
public record OtlpRequest(
    List<Observation> observations, Map<Reason, Integer> leftOut, int rejected, String cause) {
  /** As for remote write: what is delivered to Kafka at once. */
  private static final int MOST_VALUES = 200_000;

  /** A sender's attributes come once, but are in the name of each of its values. */
  private static final long MOST_CHARACTERS = 200L * MOST_VALUES;

  /** Reads one signal's requests as an input would read its records. For one thread. */
  public static final class Reader {
    private final boolean spans;
    private final Limits limits;
    private final RecordDecoder decoder;

    public Reader(InputSettings input, Limits limits) {
      this.spans = input.resolvedFormat() == Format.OTLP_SPANS;
      this.limits = limits;
      this.decoder = RecordDecoder.of(input, limits, Inflation.mostBytes(limits), () -> false);
    }

    /** Throws if the request as a whole is unreadable or too large. */
    public OtlpRequest read(byte[] body, boolean gzip, long nowMillis) throws Unreadable {
      Tally tally = new Tally(spans);
      byte[] bytes = gzip ? Inflation.of(body, spans, limits) : body;
      decoder.decode(null, bytes, nowMillis, nowMillis, tally);
      if (tally.failure != null) {
        throw tally.failure;
      }
      return new OtlpRequest(tally.observations, tally.leftOut, tally.rejected, tally.cause);
    }
  }

  private static final class Tally implements RecordSink {
    private final boolean spans;
    private final List<Observation> observations = new ArrayList<>();
    private final Map<Reason, Integer> leftOut = new EnumMap<>(Reason.class);
    private @Nullable Unreadable failure;
    private long characters;
    private int rejected;
    private String cause = "";
    private Item item = Item.NONE;

    /** How the span or data point at hand stands. A data point may give several values. */
    private enum Item {
      NONE,
      BEGUN,
      READ,
      REJECTED
    }

    Tally(boolean spans) {
      this.spans = spans;
    }

    @Override
    public void item() {
      item = Item.BEGUN;
    }

    @Override
    public void observation(String series, long timeMicros, double value, Reading reading) {
      item = item == Item.BEGUN ? Item.READ : item;
      characters += series.length();
      if (observations.size() < MOST_VALUES && characters <= MOST_CHARACTERS) {
        observations.add(new Observation(series, timeMicros, value, reading));
      } else if (failure == null) {
        failure =
            new Unreadable(
                Reason.TOO_LARGE,
                "the request gives over " + observations.size() + " values; send smaller batches");
      }
    }

    @Override
    public void rejected(Reason reason, String detail) {
      if (item == Item.NONE) {
        failure = new Unreadable(reason, detail);
      } else {
        rejectedAgain(reason, detail);
      }
    }

    @Override
    public void rejectedAgain(Reason reason, String detail) {
      leftOut.merge(reason, 1, Integer::sum);
      rejected += item == Item.REJECTED ? 0 : 1;
      cause = cause.isEmpty() ? detail : cause;
      item = Item.REJECTED;
    }

    @Override
    public void skipped(Reason reason) {
      if (reason == Reason.UNUSABLE && item == Item.BEGUN) {
        rejectedAgain(
            reason,
            spans
                ? "a span has no start, or ends before it"
                : "a data point lacks its time, its value or its temporality");
      } else if (item != Item.NONE) {
        leftOut.merge(reason, 1, Integer::sum);
        item = item == Item.BEGUN ? Item.READ : item;
      }
    }
  }
}
