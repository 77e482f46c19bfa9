package dev.tailwatch.ingest.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.tailwatch.config.Settings;
import dev.tailwatch.config.SettingsLoader;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Transform;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each example under config/ loads and decodes its feed. AvroIT has the one for Avro. */
class ExampleConfigTest {
  static List<Arguments> examples() {
    String counter = PresetTest.SAMPLE.replace("'up'", "'errors_total'");
    return List.of(
        arguments(
            "binance",
            PresetTest.TRADE,
            "BNBBTC 2022-12-31T19:43:02.136Z 0.001",
            Transform.LOG_RETURN),
        arguments(
            "coinbase",
            PresetTest.TICKER,
            "BTC-USD 2024-03-05T19:55:00.123456Z 64012.5",
            Transform.LOG_RETURN),
        arguments(
            "telegraf-json",
            PresetTest.METRIC,
            "http.latency{host=a} 2023-11-14T22:13:20Z 1.5",
            Transform.NONE),
        arguments(
            "telegraf-influx",
            "net,host=a bytes_recv=7u 1700000000000000000",
            "net.bytes_recv{host=a} 2023-11-14T22:13:20Z 7.0",
            Transform.RATE),
        arguments(
            "prometheus-kafka-adapter",
            PresetTest.SAMPLE,
            "up{job=x} 2024-03-05T19:55:00Z 1.5",
            Transform.NONE),
        arguments(
            "prometheus-kafka-adapter",
            counter,
            "errors_total{job=x} 2024-03-05T19:55:00Z 1.5",
            Transform.RATE),
        arguments(
            "connect-json",
            PresetTest.ROW,
            "ACME 1970-01-02T00:00:00Z 123.45",
            Transform.LOG_RETURN));
  }

  static RecordDecoder decoderOf(Settings settings) {
    return RecordDecoder.of(settings.inputs().get(0), settings.limits(), () -> false);
  }

  @ParameterizedTest
  @MethodSource("examples")
  void exampleDecodesItsFeed(String name, String record, String expected, Transform transform) {
    Settings settings = SettingsLoader.load(Path.of("config", name + ".yml"));
    assertThat(Feed.decode(decoderOf(settings), null, Feed.bytes(record)))
        .containsExactly(expected);
    String series = expected.split(" ")[0];
    SeriesSettings own = settings.forSeries(series);
    assertThat(own.transformFor(own.typeOf(series))).isEqualTo(transform);
  }

  @ParameterizedTest
  @ValueSource(strings = {"telegraf-json", "telegraf-influx"})
  void onlyTelegrafsCountersGetARate(String name) {
    Settings settings = SettingsLoader.load(Path.of("config", name + ".yml"));
    assertThat(
            List.of(
                "diskio.io_await",
                "diskio.io_svctm",
                "diskio.io_util",
                "diskio.iops_in_progress",
                "net.speed",
                "net.tcp_currestab"))
        .allMatch(field -> settings.forSeries(field + "{host=a}").transform() == Transform.NONE);
    assertThat(List.of("diskio.io_time", "diskio.reads", "net.drop_in", "net.tcp_retranssegs"))
        .allMatch(field -> settings.forSeries(field + "{host=a}").transform() == Transform.RATE);
  }
}
