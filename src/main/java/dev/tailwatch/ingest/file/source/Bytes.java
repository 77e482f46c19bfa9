package dev.tailwatch.ingest.file.source;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read several times: those of a file, or those written here, which are in memory
 * while they are few and then in a temporary file. A file that is still growing keeps its first
 * size.
 */
public final class Bytes extends OutputStream {
  private static final int IN_MEMORY = 8 << 20;

  private byte[] memory = new byte[0];
  private @Nullable FileChannel file;
  private long size;

  /** Stands for a file, or takes a copy if it is a named pipe. */
  public void attach(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new FileProblem("it is a folder, not a file");
    } else if (Files.isRegularFile(path)) {
      file = FileChannel.open(path);
      size = file.size();
    } else {
      Files.copy(path, this);
    }
  }

  public long size() {
    return size;
  }

  @Override
  public void write(int one) throws IOException {
    write(new byte[] {(byte) one});
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (file != null || size + length > IN_MEMORY) {
      spill(bytes, offset, length);
    } else {
      if (size + length > memory.length) {
        memory = Arrays.copyOf(memory, (int) Math.min(IN_MEMORY, 2 * (size + length)));
      }
      System.arraycopy(bytes, offset, memory, (int) size, length);
    }
    size += length;
  }

  private void spill(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (file == null) {
        // On Unix this unlinks the file at once, so not even kill -9 leaves it behind.
        file =
            FileChannel.open(
                Files.createTempFile("tailwatch", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
        Channels.newOutputStream(file).write(memory, 0, (int) size);
        memory = new byte[0];
      }
      Channels.newOutputStream(file).write(bytes, offset, length);
    } catch (IOException e) {
      throw new IOException(
          "no temporary file can be written in %s (%s); free some space, or set -Djava.io.tmpdir"
              .formatted(System.getProperty("java.io.tmpdir"), e.getMessage()),
          e);
    }
  }

  /** The bytes from a position on. {@code progress} is told what share of all it has passed. */
  public InputStream from(long start, DoubleConsumer progress) {
    return new BufferedInputStream(
        new InputStream() {
          private long position = start;

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            if (position == size) {
              return -1;
            }
            int count =
                copy(position, ByteBuffer.wrap(into, offset, Math.min(length, available())));
            position += count;
            progress.accept((double) position / (double) size);
            return count;
          }

          // GZIPInputStream goes by this to find a further member after the first.
          @Override
          public int available() {
            return (int) Math.min(Integer.MAX_VALUE, size - position);
          }
        });
  }

  private int copy(long position, ByteBuffer into) throws IOException {
    int count = into.remaining();
    if (file == null) {
      into.put(memory, (int) position, count);
    } else if ((count = file.read(into, position)) < 0) {
      throw new IOException("it shrank while it was being read");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
