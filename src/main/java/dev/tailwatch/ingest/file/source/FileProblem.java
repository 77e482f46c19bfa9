package dev.tailwatch.ingest.file.source;

import dev.tailwatch.ingest.Limits;
import java.util.List;
import java.util.stream.Collectors;

/** Why a file is refused. {@link #describe} puts the file's name before it. */
public final class FileProblem extends RuntimeException {
  public static final int LINES_SHOWN = 5;
  private static final long serialVersionUID = 1;

  private final long line;

  public FileProblem(String cause) {
    this(0, cause);
  }

  public FileProblem(long line, String cause) {
    super(cause);
    this.line = line;
  }

  public static FileProblem lineTooLong(long line, Limits limits) {
    return new FileProblem(
        line,
        "a row is over %s characters long (limits.record_bytes); is a quote left open?"
            .formatted(limits.recordBytes()));
  }

  /** The remedy for what does not fit in the heap. */
  public static String moreMemory() {
    long gigabytes = Runtime.getRuntime().maxMemory() >> 30;
    return "give Java more, as with JAVA_OPTS=-Xmx" + (4 + 4 * gigabytes) + "g";
  }

  /** Such as "line 3" or "lines 3, 4, 8, 9, 12, ...". */
  public static String lines(List<Long> lines) {
    return (lines.size() == 1 ? "line " : "lines ")
        + lines.stream().limit(LINES_SHOWN).map(String::valueOf).collect(Collectors.joining(", "))
        + (lines.size() > LINES_SHOWN ? ", ..." : "");
  }

  public FileProblem followedBy(String more) {
    return new FileProblem(line, getMessage() + more);
  }

  public String describe(String file) {
    return file + (line > 0 ? " line " + line : "") + ": " + getMessage();
  }
}
