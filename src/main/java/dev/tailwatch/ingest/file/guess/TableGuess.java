package dev.tailwatch.ingest.file.guess;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.cell.Cells.Kind;
import dev.tailwatch.ingest.file.cell.NameHint;
import dev.tailwatch.ingest.file.guess.Sample.Row;
import dev.tailwatch.ingest.file.layout.Delimiter;
import dev.tailwatch.ingest.file.layout.Table;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Guesses from a text's first lines what kind of table it is, and what separates its cells. */
public final class TableGuess {
  private static final int HEAD_CHARS = 1 << 19;

  /** In order of preference: a semicolon is seldom part of a cell, a comma or a space often. */
  private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',', ' ');

  private static final Pattern DECLARED =
      Pattern.compile("\"?sep=([,;|:\\t ])\"?[\\r\\n]", Pattern.CASE_INSENSITIVE);

  private TableGuess() {}

  public static Table of(TextSource source, FileHints hints, List<String> notes)
      throws IOException {
    String head = head(source);
    if (head.chars().limit(4096).filter(c -> c < '\t').count()
        > Math.min(head.length(), 4096) / 50 + 4) {
      throw new FileProblem("it is not text; give CSV, TSV or JSON Lines");
    }
    Table json = hints.delimiter() == null ? JsonGuess.of(source, head, hints.value()) : null;
    if (json != null) {
      return json;
    }
    Delimiter delimiter = delimiter(head, hints, source.limits);
    return new HeaderGuess(Sample.of(head, delimiter, source.limits)).table(notes);
  }

  /** The first whole lines. */
  private static String head(TextSource source) throws IOException {
    CharBuffer chars = CharBuffer.allocate(HEAD_CHARS);
    try (Reader text = source.open()) {
      while (chars.hasRemaining()) {
        if (text.read(chars) < 0) {
          return chars.flip().toString();
        }
      }
    }
    String head = chars.flip().toString();
    int lastEnd = Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r'));
    return lastEnd > 0 ? head.substring(0, lastEnd) : head;
  }

  private static Delimiter delimiter(String head, FileHints hints, Limits limits)
      throws IOException {
    Matcher declared = DECLARED.matcher(head);
    if (hints.delimiter() != null || declared.lookingAt()) {
      return new Delimiter(
          hints.delimiter() != null ? hints.delimiter() : declared.group(1).charAt(0));
    }
    List<Sample> samples = new ArrayList<>();
    for (char character : DELIMITERS) {
      if (head.indexOf(character) >= 0) {
        samples.add(Sample.of(head, new Delimiter(character), limits));
      }
    }
    Sample unsplit = Sample.of(head, Delimiter.NONE, limits);
    int asNumbers = score(unsplit);
    int best = samples.stream().mapToInt(TableGuess::score).reduce(asNumbers, Math::max);
    if (best == 0) {
      return head.indexOf('\t') >= 0 ? new Delimiter('\t') : Delimiter.COMMA;
    }
    Sample found =
        samples.stream().filter(each -> score(each) >= 0.75 * best).findFirst().orElse(unsplit);
    if (asNumbers >= score(found) && isOneNumberALine(unsplit, found, hints)) {
      return Delimiter.NONE;
    }
    // Names such as a|1|b split the rows as well as the true delimiter does, but not the header.
    // A rival needs about half the best score, since it may leave a text where the best has none.
    return samples.stream()
        .filter(rival -> score(rival) >= 0.4 * best && isHeaded(rival, found))
        .findFirst()
        .orElse(found)
        .delimiter();
  }

  /**
   * A point for each row that splits and shows a number or a time, and another if it shows no text.
   */
  private static int score(Sample sample) {
    boolean splits = !sample.delimiter().equals(Delimiter.NONE);
    return sample.rows().stream()
        .filter(row -> splits ? row.width() > 1 && row.data() > 0 : row.kind(0) == Kind.NUMBER)
        .mapToInt(row -> row.kinds().contains(Kind.TEXT) ? 1 : 2)
        .sum();
  }

  /** Lines such as 12,5 and 1 234 are two cells or one number. A header above them says which. */
  private static boolean isOneNumberALine(Sample unsplit, Sample split, FileHints hints) {
    return unsplit.rows().stream()
        .takeWhile(row -> row.data() == 0)
        .reduce((above, below) -> below)
        .filter(header -> !header.isRemark() && header.kind(0) == Kind.TEXT)
        .map(header -> header.cell(0).indexOf(split.delimiter().character()) < 0)
        // A line that is cut short must not tip the balance, so it takes many that do not split.
        .orElse(hints.decimal() != null || score(unsplit) > 1.1 * score(split));
  }

  /** The last row of names that stands right above data. */
  private static @Nullable Row header(Sample sample) {
    Row header = null;
    for (int i = 1; i < sample.rows().size(); i++) {
      Row above = sample.rows().get(i - 1);
      header = above.isNames() && sample.rows().get(i).data() > 0 ? above : header;
    }
    return header;
  }

  /**
   * Whether a rival splits a header, and the favourite has none but what is data to the rival. A
   * title with a comma in it looks the same, so it takes two columns of data, or none but
   * well-known names. Spaces stand in most titles and split at tabs too, so they need more.
   */
  private static boolean isHeaded(Sample rival, Sample favourite) {
    Row own = header(favourite);
    if (own != null && rival.body().stream().noneMatch(row -> row.line() == own.line())) {
      return false;
    }
    Row header = header(rival);
    char other = favourite.delimiter().character();
    if (header == null
        || header.width() != rival.width()
        || String.join("", header.cells()).indexOf(other) >= 0) {
      return false;
    }
    long known = header.cells().stream().filter(NameHint.KNOWN::fits).count();
    boolean twoColumns = Sample.commonest(rival.body().stream().map(Row::data), 0L) > 1;
    return rival.delimiter().equals(Delimiter.SPACES)
        ? twoColumns && known > 1 && other != '\t'
        : twoColumns || known == header.width();
  }
}
