package dev.tailwatch.monitor.state;

import dev.tailwatch.model.Tail;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.state.Stored;
import java.util.Map;

/** Stores one object on its own, as a series stores its parts. */
public final class Kept {
  private record Root(@Stored(1) byte[] message) {}

  private final Recorder store = new Recorder();
  private final SeriesPages series = new SeriesPages();

  /** By number; the root is the first. */
  public final Map<Integer, byte[]> pages = store.pages;

  public Kept save(Object state) {
    SeriesPages.Writer writer = series.writer(store);
    writer.finish(new Root(writer.write(Tail.UPPER, state)));
    return this;
  }

  /** Fills a new object, and returns it. */
  public <T> T load(T state) {
    SeriesPages.Reader reader = series.reader(store);
    reader.read(Tail.UPPER, reader.root(Root.class).message(), state);
    return state;
  }

  /** Of all pages. */
  public int bytes() {
    return pages.values().stream().mapToInt(page -> page.length).sum();
  }
}
