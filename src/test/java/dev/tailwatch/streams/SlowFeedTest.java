package dev.tailwatch.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.model.Estimate;
import dev.tailwatch.model.Forecast;
import dev.tailwatch.monitor.Recorder;
import dev.tailwatch.monitor.SeriesMonitor;
import dev.tailwatch.process.Model;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowFeedTest {
  @TempDir Path folder;

  @Test
  void eachDailyCloseIsFollowedByTheForecastThatABacktestHasForTheNext() {
    double[] returns = Model.parse("garch:0.08,0.9,df=6").sample(1221, 1);
    long first = Driven.START.minus(Duration.ofDays(1221)).getEpochSecond();
    List<Forecast> backtested = new ArrayList<>();
    SeriesMonitor monitor = new Recorder().monitor("tail=lower");
    monitor.traceForecasts((tail, seq, time, value, forecast) -> backtested.add(forecast));
    for (int day = 0; day < returns.length; day++) {
      monitor.observe((first + day * 86_400L) * 1_000_000, returns[day]);
    }

    try (Driven driven = new Driven(folder, "tail=lower")) {
      for (int day = 0; day < 1220; day++) {
        driven.send(
            "s", "{\"time\":" + (first + day * 86_400L) + ",\"value\":" + returns[day] + "}");
        if (day >= 1200) {
          driven.pass(Duration.ofSeconds(20));
          driven.pass(Duration.ofSeconds(40));

          List<Estimate> published = driven.read("estimates", Estimate.class);
          assertThat(published.get(published.size() - 1).forecast())
              .isNotNull()
              .isEqualTo(backtested.get(day + 1))
              .isEqualTo(driven.summaries().get(0).estimate().forecast());
        }
      }
    }
  }

  @Test
  void aCloseThatIsCorrectedAnHourLaterIsReplacedOnlyIfThatIsSet() {
    try (Driven driven =
        new Driven(
            folder, "transform=log-return", "overrides=[{match: replaced, repeats: replace}]")) {

      for (String close :
          List.of("01\",\"value\":100", "02\",\"value\":1010", "02\",\"value\":101")) {
        driven.send("replaced", "{\"time\":\"2024-12-" + close + "}");
        driven.send("kept", "{\"time\":\"2024-12-" + close + "}");
        driven.pass(Duration.ofMinutes(30));
        driven.pass(Duration.ofMinutes(30));
      }

      assertThat(driven.window("replaced")).containsExactly(Math.log(1.01));
      assertThat(driven.window("kept")).hasSize(2);
    }
  }
}
