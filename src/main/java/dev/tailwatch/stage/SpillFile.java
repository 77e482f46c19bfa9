package dev.tailwatch.stage;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.monitor.state.PageStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a replay holds its members' values until it has read them all: in the heap at first, and
 * then in a temporary file. On Unix that is unlinked as it opens, so a crash leaves nothing behind.
 */
public final class SpillFile implements AutoCloseable {
  private static final long HEAP_BYTES = 32 << 20;

  private long heapLeft;
  private @Nullable FileChannel file;
  private long end;

  public SpillFile() {
    this(HEAP_BYTES);
  }

  SpillFile(long heapBytes) {
    heapLeft = heapBytes;
  }

  /** The pages of one whole. */
  public PageStore pages() {
    Map<Integer, Supplier<byte[]>> pages = new HashMap<>();
    return new PageStore() {
      @Override
      public byte @Nullable [] get(int page) {
        Supplier<byte[]> kept = pages.get(page);
        return kept == null ? null : kept.get();
      }

      @Override
      public void put(int page, byte @Nullable [] bytes) {
        pages.compute(page, (number, old) -> bytes == null ? null : keep(bytes));
      }
    };
  }

  private Supplier<byte[]> keep(byte[] bytes) {
    if (bytes.length <= heapLeft) {
      heapLeft -= bytes.length;
      return () -> bytes;
    }
    long at = end;
    int length = bytes.length;
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        end += file().write(rest, end);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return () -> read(at, length);
  }

  private byte[] read(long at, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    try {
      while (bytes.hasRemaining()) {
        if (file().read(bytes, at + bytes.position()) < 0) {
          throw new IOException("the file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return bytes.array();
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("tailwatch-", ".members"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private static BadInputException failure(IOException e) {
    return new BadInputException(
        "cannot hold the members' values in "
            + System.getProperty("java.io.tmpdir")
            + " ("
            + e.getMessage()
            + "); make room there",
        e);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
