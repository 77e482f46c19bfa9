package dev.tailwatch.ingest.file;

import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.file.layout.Layout;
import dev.tailwatch.ingest.file.layout.LayoutText;
import dev.tailwatch.ingest.file.source.Bytes;
import dev.tailwatch.ingest.file.source.Encoding;
import dev.tailwatch.ingest.file.source.FileHints;
import dev.tailwatch.ingest.file.source.FileProblem;
import dev.tailwatch.ingest.file.source.TextSource;
import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.text.Excerpt;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.zip.ZipException;

/**
 * A file of observations: CSV and its kin, JSON Lines or a bare column of numbers, perhaps gzipped.
 *
 * <p>A {@link Survey} guesses its layout and checks every row, and a {@link Delivery} reads by that
 * layout. So a file that is refused delivers nothing. Memory does not grow with the number of rows.
 */
public final class ObservationFile {
  /** Receives a file's observations. */
  public interface Listener {
    /**
     * Comes before the first observation. If {@code numbered}, row N is N seconds after the epoch.
     */
    default void started(boolean numbered) {}

    /** Advice that cannot wait for the summary, since the listener may not last until then. */
    default void warning(String line) {}

    /** The share of the work that is done, from 0 to 1, every few kilobytes. */
    default void progress(double fraction) {}

    /** The labels from the series' columns, if any, before its first observation. */
    default void labelled(String series, Map<String, String> labels) {}

    void observation(Observation observation);
  }

  private interface Opener {
    void fill(Bytes bytes) throws IOException;
  }

  private interface Job<T> {
    T run(Survey survey) throws IOException;
  }

  /** Makes something of a text, or throws {@link FileProblem}. */
  public interface TextJob<T> {
    T run(TextSource source) throws IOException;
  }

  private static final String POINTER = ". --layout shows how the file was read";

  private final String label;
  private final String stem;
  private final Opener opener;

  private ObservationFile(String label, String stem, Opener opener) {
    this.label = label;
    this.stem = stem;
    this.opener = opener;
  }

  /** The file at a path. Without a series column, its name less the extension is the series. */
  public static ObservationFile at(String path) {
    String name =
        path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf(File.separatorChar)) + 1);
    String stem =
        name.replaceFirst("(?i)(?<=.)\\.gz$", "").replaceFirst("(?<=.)\\.[A-Za-z]{1,6}$", "");
    return new ObservationFile(Excerpt.of(path, 500), stem, bytes -> bytes.attach(Path.of(path)));
  }

  /**
   * A pipe, which is read to its end first. Without a series column, the series is {@code stdin}.
   */
  public static ObservationFile piped(InputStream in) {
    return new ObservationFile("standard input", "stdin", in::transferTo);
  }

  /**
   * Delivers every observation. A file that runs newest first is reversed; one in no order keeps
   * its own, with a note, unless the hints ask for sorting.
   *
   * @param nowMillis the clock, against which times are too far in the future
   * @throws BadInputException if the file is unreadable or ambiguous, or holds no observations
   */
  public FileSummary read(FileHints hints, Limits limits, long nowMillis, Listener listener) {
    return survey(
        hints,
        limits,
        nowMillis,
        listener::progress,
        survey -> {
          Layout layout = survey.guess(new LayoutText(line -> {}), POINTER);
          survey
              .likeAnId(layout.roles())
              .ifPresent(advice -> listener.warning(label + ": " + advice));
          return new Delivery(layout, survey, listener).run(label);
        });
  }

  /**
   * Says in plain words how {@link #read} would take the file, a line at a time.
   *
   * @throws BadInputException as {@code read} does, after the lines on what is known by then
   */
  public Layout explain(FileHints hints, Limits limits, long nowMillis, Consumer<String> out) {
    return survey(
        hints,
        limits,
        nowMillis,
        share -> {},
        survey -> {
          out.accept(label);
          Layout layout = survey.guess(new LayoutText(out), "");
          survey.likeAnId(layout.roles()).ifPresent(survey.notes::add);
          survey.notes.forEach(note -> out.accept("Note: " + note));
          return layout;
        });
  }

  private <T> T survey(
      FileHints hints, Limits limits, long nowMillis, DoubleConsumer progress, Job<T> job) {
    return open(
        hints,
        limits,
        progress,
        source -> job.run(new Survey(source, hints, stem, limits.horizon(nowMillis))));
  }

  /** Reads a file of another kind, which is unpacked, decoded and refused in the same way. */
  public <T> T read(FileHints hints, Limits limits, TextJob<T> job) {
    return open(hints, limits, share -> {}, job);
  }

  /** Its name without its folder and extension. */
  public String stem() {
    return stem;
  }

  private <T> T open(FileHints hints, Limits limits, DoubleConsumer progress, TextJob<T> job) {
    try (Bytes bytes = new Bytes()) {
      opener.fill(bytes);
      TextSource source =
          new TextSource(bytes, Encoding.of(bytes, hints.encoding()), limits, progress);
      return job.run(source);
    } catch (FileProblem e) {
      throw new BadInputException(e.describe(label), e);
    } catch (NoSuchFileException e) {
      throw new BadInputException(label + ": there is no such file", e);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          label + ": the name is not valid in this locale; set LC_ALL=C.UTF-8, or pipe the file in",
          e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(label + ": there is no permission to read it", e);
    } catch (ZipException | EOFException e) {
      throw new BadInputException(label + ": the gzip data is damaged or cut short", e);
    } catch (IOException e) {
      throw new BadInputException(label + " cannot be read: " + e.getMessage(), e);
    }
  }
}
