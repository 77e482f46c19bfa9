package dev.tailwatch.ingest.prometheus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.google.protobuf.ByteString;
import dev.tailwatch.ingest.Limits;
import dev.tailwatch.ingest.Mutations;
import dev.tailwatch.ingest.Reason;
import dev.tailwatch.ingest.mapping.Unreadable;
import dev.tailwatch.model.Histogram;
import dev.tailwatch.model.Observation;
import dev.tailwatch.model.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteRequestTest {
  private static final long NOW = 1_700_000_000_000L;
  private static final String[] UP = {"job", "a,b", "__name__", "up", "empty", "", "az", "é"};

  private static final int COUNTER = 1;
  private static final int GAUGE = 2;

  private static WriteRequest read(byte[] body) throws Unreadable {
    return WriteRequest.read(body, 1, new Metadata(), Limits.DEFAULTS, NOW);
  }

  private static WriteBody ofEveryKind() {
    return ofEveryKind(1);
  }

  private static WriteBody ofEveryKind(int version) {
    return new WriteBody(version)
        .add(NOW, 1.5, UP)
        .addBits(NOW + 1, WriteRequest.STALE_BITS, UP)
        .add(NOW + 2, Double.NaN, UP)
        .add(NOW + 3, Double.NEGATIVE_INFINITY, UP)
        .addHistogram(NOW, 0, new long[] {2, 2, 1, 1}, new long[] {5, -2, 1}, "__name__", "h")
        .type("up", GAUGE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void samplesMarkersAndHistogramsArePassedOnWithTheirTypes(int version) throws Unreadable {
    WriteRequest request =
        WriteRequest.read(
            ofEveryKind(version).bytes(), version, new Metadata(), Limits.DEFAULTS, NOW);
    String up = "up{az=é,job=\"a,b\"}";
    Histogram buckets =
        Histogram.cumulative(new double[] {2, 4, 8, 16, 32}, new double[] {0, 5, 8, 8, 12});

    assertThat(request.observations())
        .containsExactly(
            new Observation(up, 1000 * NOW, 1.5, Reading.GAUGE_SAMPLE),
            new Observation(up, 1000 * NOW + 1000, Double.NaN, Reading.END),
            new Observation("h", 1000 * NOW, 12, Reading.of(Reading.Kind.HISTOGRAM, 0, buckets)));
    assertThat(request.leftOut())
        .isEqualTo(Map.of(Reason.STALE, 1, Reason.NAN, 1, Reason.INFINITE, 1));
    assertThat(List.of(request.samples(), request.histograms())).containsExactly(4, 1);
    assertThat(request.problem()).isNull();
  }

  @Test
  void typesThatCameApartApplyToLaterSamplesUnlessTargetsDisagree() throws Unreadable {
    Metadata metadata = new Metadata();
    List<Reading> readings = new ArrayList<>();
    for (WriteBody body :
        List.of(
            new WriteBody(),
            new WriteBody().type("up", COUNTER),
            new WriteBody(),
            new WriteBody().type("up", GAUGE))) {
      WriteRequest.read(body.add(NOW, 1, UP).bytes(), 1, metadata, Limits.DEFAULTS, NOW)
          .observations()
          .forEach(each -> readings.add(each.reading()));
    }

    assertThat(readings)
        .containsExactly(
            Reading.SAMPLE, Reading.COUNTER_SAMPLE, Reading.COUNTER_SAMPLE, Reading.SAMPLE);
  }

  @Test
  void aHistogramWhoseSpansDoNotFitIsRejectedAlone() throws Unreadable {
    WriteRequest request =
        read(
            new WriteBody()
                .addHistogram(NOW, 0, new long[] {0, 9}, new long[] {1}, "__name__", "h")
                .add(NOW, 1, UP)
                .bytes());

    assertThat(List.of(request.samples(), request.histograms())).containsExactly(1, 0);
    assertThat(request.problem()).contains("\"h\"", "spans");
  }

  @Test
  void referencesToSymbolsAreChecked() {
    for (byte[] references : new byte[][] {{0, 9}, {0}}) {
      byte[] body =
          new WriteBody(2).addField(5, WriteBody.field(1, ByteString.copyFrom(references))).bytes();
      assertThatThrownBy(() -> WriteRequest.read(body, 2, new Metadata(), Limits.DEFAULTS, NOW))
          .hasMessageMatching(".*(symbol|odd).*");
    }
  }

  @Test
  void badSamplesAreNamedAndCostNoGoodOnes() throws Unreadable {
    WriteRequest request =
        read(
            new WriteBody()
                .add(2 * NOW, 1, UP)
                .add(Long.MAX_VALUE, 1, UP)
                .add(NOW, 1, "job", "a")
                .add(NOW, 1, "__name__", "x".repeat(1025))
                .add(NOW, 2, UP)
                .bytes());

    assertThat(request.observations()).extracting(Observation::value).containsExactly(2.0);
    assertThat(request.leftOut())
        .containsOnlyKeys(
            Reason.FUTURE_TIME, Reason.BAD_TIME, Reason.NO_SERIES, Reason.NAME_TOO_LONG);
    assertThat(request.problem()).contains("up{", "limits.future", "first of 4");
  }

  @Test
  void aRequestIsLimitedAfterDecompression() {
    byte[] zeros =
        WriteBody.compressed(new byte[WriteMessage.EXPANSION * Limits.DEFAULTS.recordBytes() + 1]);
    byte[] samples = new byte[2 * (WriteMessage.MOST_SAMPLES + 1)];
    for (int i = 0; i < samples.length; i += 2) {
      samples[i] = 0x12;
    }

    assertThat(zeros.length).isLessThan(Limits.DEFAULTS.recordBytes());
    assertThatThrownBy(() -> read(zeros)).hasMessageContaining("decompressed");
    assertThatThrownBy(() -> read(new byte[] {-1, -1, -1, -1, 7, 0}))
        .hasMessageContaining("Snappy");
    assertThatThrownBy(
            () -> read(new WriteBody().addField(1, ByteString.copyFrom(samples)).bytes()))
        .hasMessageContaining("samples");
  }

  @Test
  void whatIsNoRequestIsRefused() {
    assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("Snappy");
    assertThatThrownBy(() -> read(ofEveryKind().plain())).hasMessageContaining("Snappy");
    assertThatThrownBy(() -> read(WriteBody.compressed(new byte[] {10, 9, 1})))
        .hasMessageContaining("WriteRequest");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void noDamageToAGoodRequestMakesItsReaderThrowOrHang(int version) {
    byte[] plain = ofEveryKind(version).add(NOW, 2, "__name__", "x").plain();
    Random random = new Random(15);
    int[] outcomes = new int[2];
    assertTimeoutPreemptively(
        Mutations.HANG,
        () -> {
          for (int i = 0; i < 20_000; i++) {
            byte[] body =
                switch (i % 3) {
                  case 0 -> Mutations.of(WriteBody.compressed(plain), random);
                  case 1 -> WriteBody.compressed(Mutations.of(plain, random));
                  default -> WriteBody.compressed(Mutations.inPlace(plain, random));
                };
            try {
              assertThat(
                      WriteRequest.read(body, version, new Metadata(), Limits.DEFAULTS, NOW)
                          .observations())
                  .allMatch(each -> Double.isFinite(each.value()) || !each.reading().hasValue())
                  .noneMatch(each -> each.series().isEmpty());
              outcomes[0]++;
            } catch (Unreadable e) {
              outcomes[1]++;
            }
          }
        });

    assertThat(Math.min(outcomes[0], outcomes[1]))
        .as("the rarer of read and refused")
        .isGreaterThan(1000);
  }
}
