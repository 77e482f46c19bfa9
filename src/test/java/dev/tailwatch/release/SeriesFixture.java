package dev.tailwatch.release;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The pages that a release's jar saved of a story, and beside them the {@link Transcript} of what
 * it made of those pages. Release 0.1.0 has the transcripts that 0.2.0 gave of its pages.
 */
record SeriesFixture(Release release, Story story) {
  private static final long SAVED_AT = 1_700_000_000_000L;

  static List<SeriesFixture> all() {
    return Release.all().stream()
        .flatMap(each -> Arrays.stream(Story.values()).map(story -> new SeriesFixture(each, story)))
        .filter(fixture -> Files.exists(fixture.file("pages")))
        .toList();
  }

  Recorder store() {
    return read(file("pages"));
  }

  /** A new store with a file's pages: their count, then the number, length and bytes of each. */
  static Recorder read(Path file) {
    Recorder store = new Recorder();
    ByteBuffer in = ByteBuffer.wrap(Gzip.read(file));
    for (int left = in.getInt(); left > 0; left--) {
      int number = in.getInt();
      byte[] page = new byte[in.getInt()];
      in.get(page);
      store.put(number, page);
    }
    return store;
  }

  JsonNode transcript() {
    return Gzip.readJson(file("json"));
  }

  List<String> firingIds() {
    return transcript().path("listed").findValuesAsText("id");
  }

  /** Writes both files with the code on the class path. It saves as it goes, as a service does. */
  void freeze() throws IOException {
    Recorder store = new Recorder();
    SeriesMonitor monitor = store.monitor(story.settings());
    List<Story.Input> inputs = story.before();
    for (int i = 0; i < inputs.size(); i++) {
      inputs.get(i).sendTo(monitor);
      if (i % 333 == 0) {
        monitor.save(store, SAVED_AT);
      }
    }
    if (story == Story.SILENT) {
      monitor.silence().fire(story.after().get(0).micros() - 1_000_000);
    }
    monitor.save(store, SAVED_AT);

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(store.pages.size());
    for (Map.Entry<Integer, byte[]> page : store.pages.entrySet()) {
      out.writeInt(page.getKey());
      out.writeInt(page.getValue().length);
      out.write(page.getValue());
    }
    Gzip.create(file("pages"), bytes.toByteArray());
    Gzip.createJson(file("json"), Transcript.of(this, false));
  }

  private Path file(String kind) {
    return release.file("state/" + story + "." + kind + ".gz");
  }

  @Override
  public String toString() {
    return story + " of " + release;
  }
}
