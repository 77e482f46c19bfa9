package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Launched;
import dev.tailwatch.streams.store.Snapshots;
import dev.tailwatch.streams.store.StorePages;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotsTest {
  @TempDir Path folder;

  @Test
  void aSaveGoesAheadWhileASeriesIsBeingReadAndTheReaderSeesNoneOfIt() {
    try (Driven driven = new Driven(folder)) {
      Snapshots snapshots = new Snapshots(driven.driver.getKeyValueStore(StorePages.STORE));
      Snapshots.Draft first = snapshots.draft("a");
      List.of(0, 1, 2).forEach(page -> first.put(page, new byte[] {1}));
      first.commit();
      Snapshots.Draft second = snapshots.draft("a");
      second.put(1, new byte[] {2});
      second.put(1, new byte[] {3});
      second.put(2, null);
      second.put(3, new byte[] {3});
      assertThat(second.get(2)).isNull();

      try (Snapshots.Snapshot pages = snapshots.snapshot("a")) {
        assertThat(CompletableFuture.runAsync(second::commit)).succeedsWithin(Launched.PATIENCE);
        assertThat(pages.get(1)).containsExactly(1);
        assertThat(pages.get(2)).containsExactly(1);
        assertThat(pages.get(3)).isNull();
        pages.put(1, new byte[] {4});
        assertThat(pages.get(1)).containsExactly(4);
      }
      assertThat(snapshots.draft("a").get(1)).containsExactly(3);
      assertThat(snapshots.draft("b").get(0)).isNull();
    }
  }
}
