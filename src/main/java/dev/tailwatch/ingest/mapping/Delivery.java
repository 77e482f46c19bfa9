package dev.tailwatch.ingest.mapping;

import dev.tailwatch.ingest.EpochUnit;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.Times;
import dev.tailwatch.model.Micros;
import dev.tailwatch.model.Reading;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One record on its way to the sink: its key and time, and the rules that every format shares. */
public final class Delivery {
  private final Limits limits;
  private final byte @Nullable [] key;
  private final long recordTimeMillis;
  private final long nowMillis;
  private final RecordSink sink;
  private @Nullable String keyText;
  private Reading reading = Reading.EVENT;
  private boolean rejected;

  public Delivery(
      Limits limits,
      byte @Nullable [] key,
      long recordTimeMillis,
      long nowMillis,
      RecordSink sink) {
    this.limits = limits;
    this.key = key;
    this.recordTimeMillis = recordTimeMillis;
    this.nowMillis = nowMillis;
    this.sink = sink;
  }

  /** The record's own timestamp, or the clock if it has none. */
  public long recordTime() {
    return EpochUnit.MS.toMicros(recordTimeMillis < 0 ? nowMillis : recordTimeMillis);
  }

  public String topic() {
    return sink.topic();
  }

  /** The key as text, which it must be in full: two keys never make one name. */
  public String key() throws Unreadable {
    if (keyText != null) {
      return keyText;
    }
    if (key == null || key.length == 0) {
      throw new Unreadable(
          Reason.NO_SERIES,
          "the record has no key: send the series name as its key, or set the input's series");
    }
    if (key.length > 4 * limits.nameLength()) {
      throw nameTooLong();
    }
    String text = new String(key, StandardCharsets.UTF_8);
    if (key[0] == 0
        || (text.indexOf('\uFFFD') >= 0
            && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), key))) {
      throw new Unreadable(
          Reason.NO_SERIES,
          "the key is not UTF-8 text; for an Avro key, set the input's series to $key.*");
    }
    keyText = text;
    return text;
  }

  /** Says what the values that follow are, if they are no events. */
  public void expect(Reading next) {
    reading = next;
  }

  /** Whether the number that follows means anything. */
  boolean needsValue() {
    return reading.hasValue();
  }

  public void observe(String series, long timeMicros, double value) throws Unreadable {
    if (series.length() > limits.nameLength()) {
      throw nameTooLong();
    }
    if (timeMicros == Times.INVALID) {
      throw new Unreadable(Reason.BAD_TIME, "the record's timestamp is out of range");
    }
    if (timeMicros > limits.horizon(nowMillis)) {
      throw new Unreadable(
          Reason.FUTURE_TIME,
          "the time " + Micros.toInstant(timeMicros) + " is too far in the future (limits.future)");
    }
    if (Double.isFinite(value)) {
      // Adding zero turns -0.0 into 0.0, which only some formats can tell apart.
      sink.observation(series, timeMicros, value + 0.0, reading);
    } else {
      sink.skipped(Double.isNaN(value) ? Reason.NAN : Reason.INFINITE);
    }
  }

  public void skip(Reason reason) {
    sink.skipped(reason);
  }

  /** Says that the next span or data point begins. */
  public void item() {
    sink.item();
  }

  /** The record's first problem is the one for which it is rejected. */
  public void reject(Unreadable problem) {
    if (!rejected) {
      rejected = true;
      sink.rejected(problem.reason(), problem.detail());
    } else {
      sink.rejectedAgain(problem.reason(), problem.detail());
    }
  }

  Unreadable nameTooLong() {
    return new Unreadable(
        Reason.NAME_TOO_LONG,
        "the series name is over " + limits.nameLength() + " characters (limits.name_length)");
  }
}
