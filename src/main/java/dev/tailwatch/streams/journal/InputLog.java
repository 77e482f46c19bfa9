package dev.tailwatch.streams.journal;

import dev.tailwatch.model.Reading;
import dev.tailwatch.monitor.SeriesMonitor;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The calls that one series' monitor has had since its checkpoint, and after them those that are
 * <i>deferred</i>: yet to be made. For one thread.
 *
 * <p>A value is its {@link Reading}, its time and itself (8 bytes each). Any other call is one
 * negative byte.
 */
public final class InputLog {
  private static final byte DRAIN = -1;
  private static final byte ESTIMATE = -2;
  private static final byte CONTRIBUTED = -3;
  private static final int PLAIN_VALUE_BYTES = 1 + Long.BYTES + Double.BYTES;

  /**
   * The mean number of values between checkpoints. At 64, a checkpoint's share of an observation's
   * bytes is two or three times the journal's own, and logs and journal take 3 KB of heap a series.
   */
  static final int VALUES = 64;

  /** About 240 plain values: more in one batch would save no more cache misses. */
  private static final int MOST_BYTES = 4096;

  /** Fits one record of the changelog, and is more than a default window of values. */
  private static final int OVERLONG_BYTES = 256 << 10;

  private static final byte[] EMPTY = {};
  private static final byte[] EVENT = Reading.EVENT.bytes();

  final String series;
  final long checkpointId;
  byte[] bytes = EMPTY;
  int length;

  /** So many bytes are in the journal, the first of them in that segment. */
  int journalled;

  long firstSegment;

  /** Whether it was restored from a segment of its own. */
  boolean kept;

  /** The bytes after so many are deferred. */
  private int applied;

  private int values;
  private boolean needsCheckpoint;
  private long arrivedMillis;

  /** The calls up to some moment. They never change, so any thread may replay them. */
  public static final class Calls {
    private final long checkpointId;
    private final byte[] bytes;
    private final int length;

    private Calls(InputLog log) {
      checkpointId = log.checkpointId;
      bytes = log.bytes;
      length = log.applied;
    }

    /** That of the checkpoint which these calls follow. */
    public long checkpointId() {
      return checkpointId;
    }

    /** Repeats them on a monitor that was loaded from their checkpoint. */
    public void replay(SeriesMonitor monitor) {
      int lastEstimate = -1;
      for (ByteBuffer in = ByteBuffer.wrap(bytes, 0, length); in.hasRemaining(); ) {
        lastEstimate = bytes[in.position()] == ESTIMATE ? in.position() : lastEstimate;
        skipCall(in);
      }
      make(ByteBuffer.wrap(bytes, 0, length), lastEstimate, monitor);
    }
  }

  InputLog(String series, long checkpointId) {
    this.series = series;
    this.checkpointId = checkpointId;
    needsCheckpoint = checkpointId == 0;
  }

  /** For a series that has no checkpoint with an id. */
  public static InputLog first(String series) {
    return new InputLog(series, 0);
  }

  /** Names the checkpoint that this log follows; 0 if there is none. */
  public long checkpointId() {
    return checkpointId;
  }

  public void value(long timeMicros, double value, Reading reading) {
    byte[] kind = reading.kind() == Reading.Kind.EVENT ? EVENT : reading.bytes();
    int size = kind.length + Long.BYTES + Double.BYTES;
    grow(length + size);
    ByteBuffer.wrap(bytes, length, size).put(kind).putLong(timeMicros).putDouble(value);
    length += size;
    values++;
  }

  public void drain() {
    call(DRAIN);
  }

  /** {@link #applyDeferred} must come next. */
  public void estimate() {
    call(ESTIMATE);
  }

  /**
   * Notes that the series' wholes have been sent all that its calls so far gave. A replay then
   * leaves only what came of later ones, such as values that were still deferred. None may be so
   * now.
   */
  public void contributed() {
    call(CONTRIBUTED);
    applied = length;
  }

  /** How many more bytes of values may wait for the monitor. */
  public int room() {
    return needsCheckpoint ? 0 : MOST_BYTES - length;
  }

  /** What a value takes of that. */
  public static int bytesFor(Reading reading) {
    return reading.byteCount() + PLAIN_VALUE_BYTES - 1;
  }

  /** Must come before any other call on the monitor. */
  public void applyDeferred(SeriesMonitor monitor) {
    make(ByteBuffer.wrap(bytes, applied, length - applied), length - 1, monitor);
    applied = length;
    needsCheckpoint |= values > mostValues() || length > MOST_BYTES;
  }

  public void requireCheckpoint() {
    needsCheckpoint = true;
  }

  /** Whether the next save must be a checkpoint, and not an entry in the journal. */
  public boolean needsCheckpoint() {
    return needsCheckpoint;
  }

  /** Whether that checkpoint should not wait for the commit. */
  public boolean isOverlong() {
    return length > OVERLONG_BYTES;
  }

  /** Whether some of it is in the journal. */
  public boolean isJournalled() {
    return journalled > 0;
  }

  public boolean isEmpty() {
    return length == 0;
  }

  public Calls calls() {
    return new Calls(this);
  }

  /** Of a restored log that is not empty: when the series' last record had arrived. */
  public long arrivedMillis() {
    return arrivedMillis;
  }

  /** Does not parse the calls: if they are damaged, that concerns their series alone. */
  void restore(Segment.Entry entry) {
    byte[] calls = entry.inputs();
    grow(length + calls.length);
    System.arraycopy(calls, 0, bytes, length, calls.length);
    values += calls.length / PLAIN_VALUE_BYTES;
    length += calls.length;
    journalled = length;
    applied = length;
    arrivedMillis = entry.arrivedMillis();
  }

  /** A time-driven estimate does not affect later results, so only the last is made. */
  private static void make(ByteBuffer calls, int lastEstimate, SeriesMonitor monitor) {
    while (calls.hasRemaining()) {
      int at = calls.position();
      if (calls.get(at) >= 0) {
        Reading reading = Reading.read(calls);
        monitor.observe(calls.getLong(), calls.getDouble(), reading);
      } else if (calls.get() == DRAIN) {
        monitor.drain();
      } else if (calls.get(at) == CONTRIBUTED) {
        monitor.contributed();
      } else if (at == lastEstimate) {
        monitor.estimateNow();
      }
    }
  }

  private static void skipCall(ByteBuffer calls) {
    if (calls.get(calls.position()) >= 0) {
      Reading.read(calls);
      calls.position(calls.position() + Long.BYTES + Double.BYTES);
    } else {
      calls.get();
    }
  }

  private void call(byte code) {
    grow(length + 1);
    bytes[length++] = code;
  }

  /** It varies, so that series which report in step do not all take a checkpoint in one commit. */
  private int mostValues() {
    return VALUES / 2 + (int) (checkpointId % VALUES);
  }

  /** At once to what plain values and a few other calls need, so as to leave no garbage. */
  private void grow(int needed) {
    if (needed > bytes.length) {
      int usual = (PLAIN_VALUE_BYTES + 2) * (mostValues() + 1);
      int ample = needed <= MOST_BYTES ? Math.min(3 * needed, MOST_BYTES) : 2 * needed;
      bytes = Arrays.copyOf(bytes, needed <= usual ? usual : ample);
    }
  }
}
