package dev.tailwatch.monitor;

import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.state.Stored;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A series' first page: all that can change with any one observation, but for the open chunks. The
 * arrays are messages, so that each can be read or left as the settings require.
 *
 * @param checkpointId a number of the caller's
 * @param holding whether values wait in the order buffer, for a correction or in an open bar
 * @param readings null while the series has had events only
 * @param season null if none is learnt
 * @param type null if the series has none
 * @param ending null unless its source has marked its end
 * @param corrections null unless a repeated time replaces, or did
 * @param dueMicros {@link SeriesMonitor#dueMicros}, or 0 for never
 */
record RootPage(
    @Stored(1) long savedAtMillis,
    @Stored(2) long checkpointId,
    @Stored(3) Transform transform,
    @Stored(4) boolean holding,
    @Stored(5) List<TailPart> tails,
    @Stored(6) byte[] intake,
    @Stored(7) byte[] order,
    @Stored(8) byte[] bars,
    @Stored(9) byte[] transformer,
    @Stored(10) byte @Nullable [] readings,
    @Stored(11) SeriesSeason.@Nullable Part season,
    @Stored(12) byte @Nullable [] type,
    @Stored(13) @Nullable Ending ending,
    @Stored(14) long dueMicros,
    @Stored(20) byte @Nullable [] corrections) {

  /** What a list of series shows of one tail, and the message of its {@link TailMonitor}. */
  record TailPart(
      @Stored(1) Tail tail,
      @Stored(2) long count,
      @Stored(3) long lastMicros,
      @Stored(4) boolean behind,
      @Stored(5) int armedIn,
      @Stored(6) byte[] monitor) {}
}
