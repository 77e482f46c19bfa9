package dev.tailwatch.ingest.file.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * How a file's bytes make text.
 *
 * @param charset where it is UTF-8, any byte that does not fit is read as Windows-1252
 * @param markBytes the length of the byte-order mark; 0 if there is none
 */
public record Encoding(boolean gzip, Charset charset, int markBytes) {
  /** UTF-32LE comes first, since its mark begins with that of UTF-16LE. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

  private static final Map<String, String> NOT_TEXT =
      Map.of(
          "PK\3\4", "a zip archive or a workbook: unpack it, or save it as CSV",
          "\u00d0\u00cf\21\u00e0", "an Excel workbook: save it as CSV",
          "PAR1\25", "Parquet: export it as CSV",
          "Obj\1", "an Avro container: export it as JSON Lines",
          "%PDF-", "a PDF document: export the data as CSV",
          "BZh91AY", "packed with bzip2: pipe it in through bzcat",
          "\u00fd7zXZ", "packed with xz: pipe it in through xzcat",
          "(\u00b5/\u00fd", "packed with zstd: pipe it in through zstdcat");

  /** What the first bytes show. A byte-order mark counts for more than the {@code given} name. */
  public static Encoding of(Bytes bytes, @Nullable Charset given) throws IOException {
    boolean gzip = start(bytes, false).startsWith("\37\u008b");
    String start = start(bytes, gzip);
    for (Map.Entry<String, String> other : NOT_TEXT.entrySet()) {
      if (start.startsWith(other.getKey())) {
        throw new IOException("it is " + other.getValue());
      }
    }
    for (Charset charset : MARKED) {
      byte[] mark = "\uFEFF".getBytes(charset);
      if (start.startsWith(new String(mark, ISO_8859_1))) {
        return new Encoding(gzip, charset, mark.length);
      }
    }
    return new Encoding(gzip, given == null ? unmarked(start) : given, 0);
  }

  private static String start(Bytes bytes, boolean gzip) throws IOException {
    InputStream raw = bytes.from(0, share -> {});
    try (InputStream in = gzip ? new GZIPInputStream(raw) : raw) {
      return new String(in.readNBytes(1024), ISO_8859_1);
    }
  }

  /** Digits and punctuation in UTF-16 have a zero for every other byte. */
  private static Charset unmarked(String start) {
    int[] zeros = new int[2];
    for (int i = 0; i < start.length(); i++) {
      zeros[i % 2] += start.charAt(i) == 0 ? 1 : 0;
    }
    boolean utf16 = Math.abs(zeros[0] - zeros[1]) > start.length() / 4;
    return !utf16 ? UTF_8 : zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }
}
