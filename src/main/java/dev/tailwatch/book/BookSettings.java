package dev.tailwatch.book;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailwatch.ingest.file.ObservationFile;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileHints.DateOrder;
import dev.tailwatch.ingest.file.source.FileHints.DecimalMark;
import dev.tailwatch.stage.Timing;
import dev.tailwatch.text.Excerpt;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One entry of {@code books}.
 *
 * @param file the positions, as {@link PositionsFile} reads them
 * @param name that of the series of its profit and loss; empty for the file's
 * @param currency the one in which it is valued; empty to go by the file
 * @param decimal with the next two, what the file itself may leave open
 */
public record BookSettings(
    String file,
    String name,
    String currency,
    @Nullable Duration every,
    @JsonProperty("wait") @Nullable Duration patience,
    @Nullable DecimalMark decimal,
    @Nullable DateOrder dateOrder,
    String encoding) {

  public static final BookSettings DEFAULTS =
      new BookSettings("", "", "", null, null, null, null, "");

  /** A price series takes some bytes of one stored record, which must stay under 1 MB. */
  static final int MOST_SERIES = 5000;

  public BookSettings {
    new Timing(every, patience, MOST_SERIES).check(MOST_SERIES);
    if (!currency.matches("([A-Za-z]{3,5})?")) {
      throw new IllegalArgumentException(
          "currency must be a code such as EUR, not " + Excerpt.quoted(currency));
    }
    currency = currency.toUpperCase(Locale.ROOT);
    if (!encoding.isEmpty()
        && !(encoding.matches("\\w[\\w.:+-]*") && Charset.isSupported(encoding))) {
      throw new IllegalArgumentException(
          "encoding must be a name such as windows-1251, not " + Excerpt.quoted(encoding));
    }
  }

  /** Throws {@link IllegalArgumentException} if an entry lacks its file, or two have one name. */
  public static void check(List<BookSettings> entries) {
    Set<String> names = new HashSet<>();
    for (int i = 0; i < entries.size(); i++) {
      BookSettings book = entries.get(i);
      if (book.file.isEmpty()) {
        throw new IllegalArgumentException(
            "books." + i + " needs its positions, as in \"file: book.csv\"");
      }
      if (!names.add(book.series())) {
        throw new IllegalArgumentException(
            "books.%s is a second book named %s; rename its file, or give it a name"
                .formatted(i, Excerpt.quoted(book.series())));
      }
    }
  }

  /** The name of its profit and loss. */
  public String series() {
    return name.isEmpty() ? ObservationFile.at(file).stem() : name;
  }

  FileHints hints() {
    Charset charset = encoding.isEmpty() ? null : Charset.forName(encoding);
    return new FileHints(
        null, null, null, decimal, dateOrder, null, null, null, charset, null, Set.of());
  }
}
