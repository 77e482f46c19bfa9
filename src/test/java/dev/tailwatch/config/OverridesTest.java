package dev.tailwatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.Given;
import dev.tailwatch.monitor.SeriesSettings;
import dev.tailwatch.monitor.prepare.Transform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverridesTest {
  private static final String COUNTERS = "{match: '*_total{*', transform: rate, tail: both}";

  @Test
  void anEntryThatContinuesChangesOneSettingOfOneCounter() {
    Settings settings =
        Given.settings(
            "overrides=[{match: 'a_total{job=\"x\"}', tail: lower, continue: true}, "
                + COUNTERS
                + ", {match: '*', grace: 1m}]");

    SeriesSettings one = settings.forSeries("a_total{job=x}");
    assertThat(one.tail()).isEqualTo(SeriesSettings.Tails.LOWER);
    assertThat(one.transform()).isEqualTo(Transform.RATE);
    assertThat(one.grace()).isZero();
    assertThat(settings.forSeries("a_total{job=y}").tail()).isEqualTo(SeriesSettings.Tails.BOTH);
    assertThat(settings.forSeries("a_total{job=x,z=1}")).isSameAs(one);
    assertThat(settings.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          {match: '*_total{*', transform: rate}, {match: 'a_total{b="1"}', tail: lower} | overrides.0 (*_total{*) takes all its series
          {match: '*', tail: both, continue: true}, {match: a, tail: lower}             | comes first, and sets tail
          {match: a}, {match: 'm{a="1",a="2"}', tail: lower}                            | no value of "a"
          {match: a}, {match: 'm{a=~x.*}', tail: lower}                                 | no valid selector
          """)
  void anEntryThatCanNeverApplyGetsAWarning(String entries, String cause) {
    assertThat(Given.settings("overrides=[" + entries + "]").warnings())
        .singleElement()
        .asString()
        .startsWith("overrides.1")
        .contains("can never apply", cause);
  }

  @Test
  void theShippedFilesGetNoWarning() throws IOException {
    try (var files = Files.list(Path.of("config"))) {
      assertThat(files.flatMap(file -> SettingsLoader.load(file).warnings().stream())).isEmpty();
    }
  }

  @Test
  void aBadSelectorIsRefusedByItsEntry() {
    assertThatThrownBy(() -> Given.settings("overrides=[{match: 'm{a=~\"(\"}'}]"))
        .hasMessageContainingAll("overrides.0.match", "not a regular expression");
    assertThatThrownBy(() -> Given.settings("overrides=[{match: {a=\"1\"}}]"))
        .hasMessageContainingAll("overrides.0.match", "in quotes");
  }

  @Test
  void aFlagsListIsNotSplitInsideBraces() {
    Settings settings =
        Given.settings("state.reset={a=\"1\",b=\"2\"}, x*", "labels.patterns={host}.{metric}");

    assertThat(settings.service().state().reset())
        .map(Object::toString)
        .containsExactly("{a=\"1\",b=\"2\"}", "x*");
    assertThat(settings.labels().of("a.b")).isEqualTo(Map.of("host", "a", "metric", "b"));
  }

  @Test
  void eachSettingIsShownWithItsSource(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("my.yml"),
            """
            window: {size: 1000, max_age: 1h}
            inputs: [{topics: spans, preset: otlp_spans}]
            overrides: [{match: '{service.name="shop"}', estimate: {every: 7}}]
            """);
    Settings settings =
        SettingsLoader.load(file, Map.of("TAILWATCH_WINDOW_SIZE", "2000"), Map.of("tail", "both"));

    assertThat(settings.explain("span.shop.GET /a.html"))
        .contains(
            new Settings.Choice("origin", "auto", "default"),
            new Settings.Choice("grace", "15s", "the series' type: spans"),
            new Settings.Choice("window.max_age", "1h", file.toString()),
            new Settings.Choice("window.size", "2000", "TAILWATCH_WINDOW_SIZE"),
            new Settings.Choice("tail", "both", "a flag"),
            new Settings.Choice(
                "estimate.every", "7", file + ", overrides.0 ({service.name=\"shop\"})"));
    assertThat(settings.labels().of("span.shop.GET /a.html"))
        .isEqualTo(Map.of("service.name", "shop", "span.name", "GET /a.html"));
  }

  @Test
  void anOverrideOfACountersTailLeavesItsTransformToItsType() {
    Settings settings = Given.settings("overrides=[{match: 'a_total{}', tail: lower}]");

    assertThat(settings.explain("a_total{job=x}"))
        .contains(
            new Settings.Choice("transform", "rate", "the series' type: a counter, by its name"),
            new Settings.Choice("tail", "lower", "a flag, overrides.0 (a_total{})"));
    assertThat(settings.explain("BTC-USD"))
        .contains(new Settings.Choice("tail", "upper", "default"));
  }

  @Test
  void whatIsShownCanBeWrittenBack() {
    Settings settings =
        Given.settings(
            "transform=log-return",
            "tail=both",
            "estimators.k=0.05",
            "max_gap=1500ms",
            "alerts.extreme_event.return_period=30d");
    Map<String, String> shown = new LinkedHashMap<>();
    settings.explain("s").forEach(choice -> shown.put(choice.key(), choice.value()));

    assertThat(SettingsLoader.load(null, Map.of(), shown).forSeries("s"))
        .isEqualTo(settings.forSeries("s"));
  }
}
