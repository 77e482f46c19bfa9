package dev.tailwatch.ingest.file.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailwatch.ingest.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;

/** A file or a pipe as text, unpacked and decoded, which is gone through in several passes. */
public final class TextSource {
  public final Encoding encoding;
  public final Limits limits;

  private final Bytes bytes;
  private final DoubleConsumer progress;
  private double passStart;
  private double passEnd;
  private boolean windowsBytes;

  public TextSource(Bytes bytes, Encoding encoding, Limits limits, DoubleConsumer progress) {
    this.bytes = bytes;
    this.encoding = encoding;
    this.limits = limits;
    this.progress = progress;
  }

  /** The text for a further pass, at whose end that share of all the work is done. */
  public TextSource until(double share) {
    passStart = passEnd;
    passEnd = share;
    return this;
  }

  /** Whether any byte was read as Windows-1252 for not being UTF-8. */
  public boolean hadWindowsBytes() {
    return windowsBytes;
  }

  /** The text from its start. */
  public Reader open() throws IOException {
    InputStream raw =
        bytes.from(0, share -> progress.accept(passStart + (passEnd - passStart) * share));
    InputStream in = encoding.gzip() ? new GZIPInputStream(raw, 1 << 13) : raw;
    in.skipNBytes(encoding.markBytes());
    return encoding.charset().equals(UTF_8)
        ? new Utf8OrWindowsReader(in, () -> windowsBytes = true)
        : new InputStreamReader(in, encoding.charset());
  }
}
