package dev.tailwatch.stage;

import dev.tailwatch.model.Contribution;
import dev.tailwatch.monitor.state.DamagedStateException;
import dev.tailwatch.state.Stored;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One member's contributions that wait for their ticks, in order of arrival. A member can be any
 * distance ahead of the others, so only the two ends are in the heap. The middle is a chain of
 * pages, each of which begins with the number of the next.
 */
final class Held {
  /** With the link and one more value, a page still fits one block of a disk. */
  private static final int PAGE_BYTES = 4000;

  private static final byte[] EMPTY = {};

  private final LineupPages pages;

  // From the oldest: two that are decoded, the rest of their page, the chain, and the tail.
  private transient @Nullable Contribution first;
  private transient @Nullable Contribution second;
  private transient ByteBuffer head = ByteBuffer.wrap(EMPTY);
  private @Stored(1) int firstPage;
  private @Stored(2) int freePage;
  private transient ByteBuffer tail = ByteBuffer.wrap(EMPTY);

  // The two ends, while they are saved or loaded.
  private @Stored(3) byte[] headBytes = EMPTY;
  private @Stored(4) byte[] tailBytes = EMPTY;

  Held(LineupPages pages) {
    this.pages = pages;
  }

  void add(Contribution next) {
    if (first == null) {
      first = next;
    } else if (second == null) {
      second = next;
    } else {
      if (tail.remaining() < next.byteCount()) {
        int size = Math.max(tail.position() + next.byteCount(), 2 * tail.capacity());
        tail = ByteBuffer.allocate(size).put(tail.flip());
      }
      next.write(tail);
      if (tail.position() >= PAGE_BYTES) {
        spill();
      }
    }
  }

  private void spill() {
    if (firstPage == 0) {
      firstPage = pages.reserve();
      freePage = firstPage;
    }
    int page = freePage;
    freePage = pages.reserve();
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + tail.position());
    pages.put(page, bytes.putInt(freePage).put(tail.flip()).array());
    tail = ByteBuffer.wrap(EMPTY);
  }

  @Nullable Contribution first() {
    return first;
  }

  @Nullable Contribution second() {
    return second;
  }

  void removeFirst() {
    first = second;
    second = read();
  }

  private @Nullable Contribution read() {
    if (!head.hasRemaining() && firstPage != 0) {
      byte[] page = pages.take(firstPage);
      if (page == null) {
        throw new DamagedStateException("a page of a member's held values is missing");
      }
      head = ByteBuffer.wrap(page);
      int next = head.getInt();
      firstPage = next == freePage ? 0 : next;
    } else if (!head.hasRemaining() && (head.capacity() > 0 || tail.position() > 0)) {
      head = tail.flip();
      tail = ByteBuffer.wrap(EMPTY);
    }
    return head.hasRemaining() ? Contribution.read(head) : null;
  }

  /** Contributions as bytes, followed by those that remain in a buffer. */
  static byte[] encode(List<Contribution> some, ByteBuffer rest) {
    int size = rest.remaining();
    for (Contribution each : some) {
      size += each.byteCount();
    }
    ByteBuffer out = ByteBuffer.allocate(size);
    some.forEach(each -> each.write(out));
    return out.put(rest.duplicate()).array();
  }

  @Stored.BeforeSave
  void pack() {
    List<Contribution> decoded =
        first == null ? List.of() : second == null ? List.of(first) : List.of(first, second);
    headBytes = encode(decoded, head);
    tailBytes = Arrays.copyOf(tail.array(), tail.position());
  }

  /** Lets go of the copies that a save made. */
  void saved() {
    headBytes = EMPTY;
    tailBytes = EMPTY;
  }

  @Stored.AfterLoad
  void unpack() {
    head = ByteBuffer.wrap(headBytes);
    tail = ByteBuffer.wrap(tailBytes).position(tailBytes.length);
    first = read();
    second = read();
    saved();
  }
}
