package dev.tailwatch.book;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.WholeKind;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.SeriesSettings.Tails;
import dev.tailwatch.monitor.alert.TailAlerts;
import dev.tailwatch.stage.Rule;
import dev.tailwatch.stage.Timing;
import dev.tailwatch.stage.Whole;
import dev.tailwatch.text.Excerpt;
import dev.tailwatch.text.Labelling;
import dev.tailwatch.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One entry of {@code books}, with the positions that its file had when it was read. */
public final class BookRule implements Rule {
  /** A stored ring has no more slots. */
  private static final int LONGEST_PAST = 1_000_000;

  private final BookSettings settings;
  private final String name;
  private final Positions positions;
  private final List<String> notes;
  private final int past;
  private final double drift;

  private BookRule(
      BookSettings settings, Positions positions, List<String> notes, int past, double drift) {
    this.settings = settings;
    this.name = settings.series();
    this.positions = positions;
    this.notes = notes;
    this.past = past;
    this.drift = drift;
  }

  /**
   * Reads an entry's file.
   *
   * @param key the entry's, such as {@code books.0}
   * @param series the settings of its profit and loss, whose window it must be able to value again
   * @throws BadInputException if the file is unreadable or ambiguous
   */
  public static BookRule read(BookSettings book, String key, Limits limits, SeriesSettings series) {
    List<String> notes = new ArrayList<>();
    Positions positions = PositionsFile.read(book, key, limits, notes);
    if (positions.needs(book.series())) {
      throw new BadInputException(
          "%s: the book would have the name of its own price series %s; rename the file, or set %s.name"
              .formatted(Printable.of(book.file()), Excerpt.quoted(book.series()), key));
    }
    int past = Math.max(series.window().size(), TailAlerts.LOOKBACK);
    return new BookRule(book, positions, notes, Math.min(past, LONGEST_PAST), Book.DRIFT);
  }

  /** The book of the file's last positions, which keeps all prices for {@link Book#revalued}. */
  public BookRule asOneSample() {
    long last = positions.dates().last();
    if (positions.from(last).isEmpty()) {
      throw new BadInputException(file() + ": no position is held after its last date");
    }
    return new BookRule(
        settings, positions.latest(), notes, Integer.MAX_VALUE - 1, Double.POSITIVE_INFINITY);
  }

  /** This book with another than {@link Book#DRIFT}. */
  BookRule withDrift(double other) {
    return new BookRule(settings, positions, notes, past, other);
  }

  public String name() {
    return name;
  }

  private String file() {
    return Excerpt.of(settings.file(), 500);
  }

  /** What the user should know of how the file was read, a line each. */
  public List<String> notes() {
    return notes.stream().map(note -> file() + ": " + note).toList();
  }

  /** The series that the file names. */
  public List<String> series() {
    return List.copyOf(positions.series());
  }

  /** Throws {@link BadInputException} unless a history with these series can value the book. */
  public void requireIn(Set<String> series) {
    if (series.contains(name)) {
      throw new BadInputException(
          "%s: a series of the data has the book's name, %s; rename the file"
              .formatted(file(), Excerpt.quoted(name)));
    }
    Optional<String> lack = positions.lackIn(series);
    if (lack.isPresent()) {
      throw new BadInputException(file() + ": " + lack.get());
    }
  }

  @Override
  public WholeKind kind() {
    return WholeKind.BOOK;
  }

  @Override
  public @Nullable String wholeOf(String series, Labelling labels) {
    return positions.needs(series) ? name : null;
  }

  @Override
  public boolean makes(String whole) {
    return whole.equals(name);
  }

  @Override
  public boolean isComplete(Set<String> members) {
    return members.containsAll(positions.series()) && positions.lackIn(members).isEmpty();
  }

  /** Each position may have an exchange rate of its own. */
  @Override
  public Timing timing() {
    return new Timing(settings.every(), settings.patience(), 2 * BookSettings.MOST_SERIES);
  }

  @Override
  public Whole start(String whole, Whole.Results out) {
    return new Book(name, positions, past, drift, out);
  }

  /** A transform is meant for the prices. The losses are always watched, and the gains if asked. */
  @Override
  public SeriesSettings settingsOf(String whole, Function<String, SeriesSettings> given) {
    SeriesSettings own = given.apply(whole);
    return own.forPrepared(own.givenTail() == Tails.BOTH ? Tails.BOTH : Tails.LOWER);
  }
}
