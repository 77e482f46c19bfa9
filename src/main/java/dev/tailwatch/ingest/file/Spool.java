package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.file.layout.Layout.Order;
import dev.tailwatch.ingest.file.source.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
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
  record Item(int series, long time, double value) {}

  /** The next item of the run that has {@code left} more in its stream. */
  private record Head(Item item, long run, long left, InputStream rest) {}

  private static final int ITEM_BYTES = 20;
  private static final int RUN_ITEMS = 1 << 18;

  private final boolean sorts;
  private final Bytes scratch = new Bytes();
  private final ByteBuffer one = ByteBuffer.allocate(ITEM_BYTES);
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
    Comparator<Head> byTime = Comparator.comparingLong(head -> head.item.time);
    Comparator<Head> byRun = Comparator.comparingLong(Head::run);
    Queue<Head> heads = new PriorityQueue<>(sorts ? byTime.thenComparing(byRun) : byRun.reversed());
    long items = scratch.size() / ITEM_BYTES;
    for (long first = 0; first < items; first += RUN_ITEMS) {
      InputStream run = scratch.from(first * ITEM_BYTES, share -> {});
      heads.add(new Head(read(run), first, Math.min(RUN_ITEMS, items - first) - 1, run));
    }
    for (long done = 0; done < items; done++) {
      Head head = heads.remove();
      sink.accept(head.item);
      if (head.left > 0) {
        heads.add(new Head(read(head.rest), head.run, head.left - 1, head.rest));
      }
      if (done % 4096 == 0) {
        progress.accept((double) done / (double) items);
      }
    }
  }

  private Item read(InputStream run) throws IOException {
    run.readNBytes(one.clear().array(), 0, ITEM_BYTES);
    return new Item(one.getInt(), one.getLong(), one.getDouble());
  }

  private void writeRun() throws IOException {
    if (sorts) {
      pending.sort(Comparator.comparingLong(Item::time));
    } else {
      Collections.reverse(pending);
    }
    ByteBuffer bytes = ByteBuffer.allocate(pending.size() * ITEM_BYTES);
    pending.forEach(item -> bytes.putInt(item.series).putLong(item.time).putDouble(item.value));
    scratch.write(bytes.array());
    pending.clear();
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
