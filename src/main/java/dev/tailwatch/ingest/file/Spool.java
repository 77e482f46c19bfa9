package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.layout.Layout.Order;
import dev.tailwatch.ingest.file.source.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Observations set aside, 20 bytes each, to come back reversed or sorted within bounded memory. */
final class Spool implements Closeable {
  /** An observation of the series with that id. */
  record Item(long time, int series, double value) {}

  private static final int ITEM_BYTES = 20;
  private static final int RUN_ITEMS = 1 << 18;
  private static final int READ_ITEMS = 1 << 9;

  private final boolean sorts;
  private final Bytes scratch = new Bytes();
  private final List<Item> pending = new ArrayList<>();

  /** In sorting, equal times keep their order. */
  Spool(Order order) {
    sorts = order == Order.SORTED_BY_TIME;
  }

  void add(Item item) throws IOException {
    pending.add(item);
    if (pending.size() == RUN_ITEMS) {
      writeRun();
    }
  }

  /** Merges the runs, each of which is in its final order already. */
  void drain(DoubleConsumer progress, Consumer<Item> sink) throws IOException {
    writeRun();
    Comparator<Run> byTime =
        Comparator.comparingLong(run -> run.chunk.getLong(run.chunk.position()));
    Comparator<Run> byPlace = Comparator.comparingLong(run -> run.end);
    Queue<Run> runs =
        new PriorityQueue<>(sorts ? byTime.thenComparing(byPlace) : byPlace.reversed());
    long runBytes = (long) RUN_ITEMS * ITEM_BYTES;
    for (long start = 0; start < scratch.size(); start += runBytes) {
      runs.add(new Run(start, Math.min(start + runBytes, scratch.size())));
    }
    long done = 0;
    for (Run run = runs.poll(); run != null; run = runs.poll()) {
      do {
        sink.accept(new Item(run.chunk.getLong(), run.chunk.getInt(), run.chunk.getDouble()));
        if (++done % READ_ITEMS == 0) {
          progress.accept((double) done * ITEM_BYTES / (double) scratch.size());
        }
      } while (run.fill() && !sorts);
      if (run.fill()) {
        runs.add(run);
      }
    }
  }

  private void writeRun() throws IOException {
    if (sorts) {
      pending.sort(Comparator.comparingLong(Item::time));
    } else {
      Collections.reverse(pending);
    }
    ByteBuffer bytes = ByteBuffer.allocate(pending.size() * ITEM_BYTES);
    pending.forEach(item -> bytes.putLong(item.time).putInt(item.series).putDouble(item.value));
    scratch.write(bytes.array());
    pending.clear();
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }

  /** The items between two positions, read a chunk at a time. */
  private final class Run {
    private final long end;
    private long position;
    private ByteBuffer chunk = ByteBuffer.allocate(0);

    Run(long start, long end) throws IOException {
      this.position = start;
      this.end = end;
      fill();
    }

    /** Tells whether any are left. */
    boolean fill() throws IOException {
      if (!chunk.hasRemaining() && position < end) {
        int length = (int) Math.min(READ_ITEMS * ITEM_BYTES, end - position);
        chunk = ByteBuffer.wrap(scratch.from(position, share -> {}).readNBytes(length));
        position += length;
      }
      return chunk.hasRemaining();
    }
  }
}
