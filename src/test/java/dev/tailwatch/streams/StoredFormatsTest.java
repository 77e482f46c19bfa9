package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.model.BadInputException;
import dev.tailwatch.model.Observation;
import dev.tailwatch.streams.record.Rekeyed;
import dev.tailwatch.streams.store.StorePages;
import java.nio.file.Path;
import java.util.HexFormat;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bytes as they lie in users' internal topics. */
class StoredFormatsTest {
  @Test
  void aRepartitionRecordOpens() {
    byte[] record = HexFormat.of().parseHex("01" + "00000000000f4240" + "3ff8000000000000");

    assertThat(Rekeyed.read(new byte[] {'a'}, record))
        .isEqualTo(new Rekeyed.Plain(new Observation("a", 1_000_000, 1.5)));
  }

  @Test
  void aRepartitionRecordOfANewerVersionIsRefused() {
    assertThatThrownBy(() -> Rekeyed.read(new byte[] {'a'}, new byte[] {63}))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aJournalSegmentIsCheckpointIdArrivalLengthAndInputs(@TempDir Path folder) {
    try (Driven driven = new Driven(folder)) {
      driven.send("a", "1");
      driven.send("a", "{\"time\": 1700000000, \"value\": 1.5}");

      assertThat(StorePages.of(driven.driver.getKeyValueStore(StorePages.STORE), "0").get(2 << 24))
          .asHexString()
          .isEqualToIgnoringCase(
              "02" + "02" + "80f0cbf28365" + "22" + "00" + "00060a24181e4000" + "3ff8000000000000");
    }
  }

  @Test
  void storeKeysAreThePageNumberAndTheName(@TempDir Path folder) {
    try (Driven driven = new Driven(folder)) {
      driven.send("a", "1");

      assertThat(
              driven
                  .driver
                  .createOutputTopic(
                      "tailwatch-series-changelog",
                      new ByteArrayDeserializer(),
                      new ByteArrayDeserializer())
                  .readKeyValuesToList())
          .map(page -> HexFormat.of().formatHex(page.key))
          .contains("0000000061")
          .allMatch(key -> key.matches("\\p{XDigit}{8}61"));
    }
  }
}
