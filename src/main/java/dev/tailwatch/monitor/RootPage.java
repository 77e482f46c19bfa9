package dev.tailwatch.monitor;

import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.prepare.Transform;
import dev.tailwatch.monitor.state.PageFormat;
import dev.tailwatch.monitor.state.PageInput;
import dev.tailwatch.window.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A series' first page: all that can change with any one observation, but for the open chunks.
 *
 * @param holding whether values wait in the order buffer or in an open bar
 * @param stages the intake, the order buffer, the open bar and the transform's last values
 * @param season the progress of learning the season; empty if none is learnt
 * @param checkpointId marks the inputs that a journal holds beyond these pages; 0, and not stored,
 *     if the caller keeps no journal
 */
record RootPage(
    long savedAtMillis,
    Transform transform,
    boolean holding,
    List<TailPart> tails,
    byte[] stages,
    byte[] season,
    long checkpointId) {

  /** One tail's share; {@code progress} is its detector's. */
  record TailPart(
      Tail tail,
      Window.Extent extent,
      long lastMicros,
      long estimatedSeq,
      long historyCount,
      int armedIn,
      byte[] progress) {}

  byte[] toPage() {
    return PageFormat.write(
        out -> {
          out.writeLong(savedAtMillis);
          out.writeUTF(transform.name());
          out.writeBoolean(holding);
          out.writeByte(tails.size());
          for (TailPart part : tails) {
            out.writeUTF(part.tail().name());
            out.writeLong(part.extent().count());
            out.writeLong(part.extent().first());
            out.writeLong(part.extent().oldest());
            out.writeInt(part.extent().slots());
            out.writeLong(part.lastMicros());
            out.writeLong(part.estimatedSeq());
            out.writeLong(part.historyCount());
            out.writeByte(part.armedIn());
            PageFormat.writeBlob(out, part.progress());
          }
          PageFormat.writeBlob(out, stages);
          PageFormat.writeBlob(out, season);
          if (checkpointId != 0) {
            out.writeLong(checkpointId);
          }
        });
  }

  static RootPage read(byte @Nullable [] page) throws IOException {
    PageInput in = PageFormat.open(page);
    long savedAtMillis = in.readLong();
    Transform transform = Transform.valueOf(in.readUTF());
    boolean holding = in.readBoolean();
    List<TailPart> tails = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      Tail tail = Tail.valueOf(in.readUTF());
      Window.Extent extent =
          new Window.Extent(in.readLong(), in.readLong(), in.readLong(), in.readInt());
      tails.add(
          new TailPart(
              tail,
              extent,
              in.readLong(),
              in.readLong(),
              in.readLong(),
              in.version() >= 2 ? in.readUnsignedByte() : 0,
              PageFormat.readBlob(in)));
    }
    byte[] stages = PageFormat.readBlob(in);
    byte[] season = in.version() >= 2 ? PageFormat.readBlob(in) : new byte[0];
    long checkpointId = in.available() > 0 ? in.readLong() : 0;
    return new RootPage(savedAtMillis, transform, holding, tails, stages, season, checkpointId);
  }
}
