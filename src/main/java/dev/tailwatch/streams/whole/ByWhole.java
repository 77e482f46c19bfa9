package dev.tailwatch.streams.whole;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Contribution;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.stage.WholeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A record of the topic that re-keys by whole. Its first byte tells which; its key is the whole.
 */
public sealed interface ByWhole {
  byte PARCEL = 1;
  byte MARK = 2;

  byte[] key();

  byte[] bytes();

  /** Some of a member's contributions, in their order. */
  record Parcel(WholeId whole, String series, List<Contribution> contributions) implements ByWhole {
    /** With one more contribution, a parcel is still far below any broker's limit. */
    private static final int MOST_BYTES = 64 << 10;

    /** As few parcels as it takes. */
    public static List<Parcel> of(WholeId whole, String series, List<Contribution> all) {
      List<Parcel> parcels = new ArrayList<>(1);
      for (int from = 0, to = 0; from < all.size(); from = to) {
        for (int bytes = 0; to < all.size() && bytes < MOST_BYTES; to++) {
          bytes += all.get(to).byteCount();
        }
        parcels.add(new Parcel(whole, series, all.subList(from, to)));
      }
      return parcels;
    }

    @Override
    public byte[] key() {
      return whole.name().getBytes(UTF_8);
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The position is what is stored.
    public byte[] bytes() {
      byte[] name = series.getBytes(UTF_8);
      int size = 2 + Integer.BYTES + name.length;
      for (Contribution each : contributions) {
        size += each.byteCount();
      }
      ByteBuffer out = ByteBuffer.allocate(size);
      out.put(PARCEL).put((byte) whole.kind().ordinal()).putInt(name.length).put(name);
      contributions.forEach(each -> each.write(out));
      return out.array();
    }
  }

  /**
   * How far a task has come. It goes to every task, behind the parcels that it speaks of.
   *
   * @param doneMillis all that the task's inputs held at this time of the wall clock has been given
   *     to its monitors, and their parcels have been sent; 0 if not known
   * @param madeMillis the same for the series that its aggregates and books make, from what all
   *     tasks had done by then
   */
  record Mark(int task, long sentMillis, long doneMillis, long madeMillis) implements ByWhole {
    @Override
    public byte[] key() {
      return new byte[0];
    }

    @Override
    public byte[] bytes() {
      return ByteBuffer.allocate(1 + Integer.BYTES + 3 * Long.BYTES)
          .put(MARK)
          .putInt(task)
          .putLong(sentMillis)
          .putLong(doneMillis)
          .putLong(madeMillis)
          .array();
    }
  }

  static boolean isMark(byte[] value) {
    return value[0] == MARK;
  }

  /** Throws {@link BadInputException} at a record of a newer release. */
  static ByWhole read(byte[] key, byte[] value) {
    ByteBuffer in = ByteBuffer.wrap(value);
    byte first = in.hasRemaining() ? in.get() : 0;
    if (first == MARK) {
      return new Mark(in.getInt(), in.getLong(), in.getLong(), in.getLong());
    }
    WholeKind[] kinds = WholeKind.values();
    int kind = first == PARCEL ? Byte.toUnsignedInt(in.get()) : kinds.length;
    if (kind >= kinds.length) {
      throw new BadInputException(
          "the topic for groups holds a record of an unknown format version; run the newer release"
              + " again");
    }
    byte[] series = new byte[in.getInt()];
    in.get(series);
    List<Contribution> contributions = new ArrayList<>();
    while (in.hasRemaining()) {
      contributions.add(Contribution.read(in));
    }
    return new Parcel(
        new WholeId(kinds[kind], new String(key, UTF_8)), new String(series, UTF_8), contributions);
  }
}
