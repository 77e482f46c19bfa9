package dev.tailwatch.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailwatch.Needs;
import dev.tailwatch.model.Alert;
import dev.tailwatch.model.Alert.Kind;
import dev.tailwatch.study.Shifts.Market;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A slice of the study of daily values. */
class ShiftsTest {
  private final Shifts study = new Shifts(60, 1);

  @Test
  void aChangeIsFoundWithinAYearOrTwo() {
    assertThat(
            study.delay(
                "student:4", "student:2,scale=0.8131", Kind.TAIL_HEAVINESS, Shifts.DAILY, 3000))
        .isLessThanOrEqualTo(400);
    assertThat(study.delay("frechet:1", "max-ar:0.5", Kind.CLUSTERING, Shifts.DAILY, 3000))
        .isLessThanOrEqualTo(200);
  }

  @Test
  void eachKindIsFalseAboutOnceInTenYearsAtMost() {
    assertThat(Arrays.stream(study.falseAlerts("garch:0.08,0.9,df=6")))
        .allMatch(rate -> rate <= 1.2);
  }

  /** Two kinds at one in ten years each come in a fifth of all years. */
  @Test
  void aStepInLevelOrScaleIsSeldomTakenForAChangeOfShape() {
    assertThat(study.mistaken("student:4", "scale=3")).isLessThan(0.35);
    assertThat(study.mistaken("student:4", "shift=14")).isLessThan(0.2);
    assertThat(study.mistaken("student:4", "scale=1.5")).isLessThan(0.3);
    assertThat(study.mistaken("garch:0.1,0.88", "scale=100")).isLessThan(0.3);
  }

  @Test
  void mostIndicesShiftInTheCrisesOf1987And2008AndSeldomOtherwise() throws IOException {
    List<Market> indices = new ArrayList<>();
    for (String name : "dj nasdaq ftse nikkei hsi eurstoxx dax cac smi ssec".split(" ", -1)) {
      indices.add(Market.of(Needs.shared("data/markets/" + name + ".csv")));
    }

    assertThat(shareThatShift(indices, "1987-10-01", "1987-12-31")).isGreaterThan(0.5);
    assertThat(shareThatShift(indices, "2007-01-01", "2008-12-31")).isGreaterThan(0.5);
    assertThat(Shifts.rate(indices, Kind.TAIL_HEAVINESS) + Shifts.rate(indices, Kind.CLUSTERING))
        .isLessThanOrEqualTo(3);
  }

  /** Of the markets that span some days, those whose γ or θ shifts for the worse within them. */
  private static double shareThatShift(List<Market> markets, String from, String to) {
    return markets.stream()
        .filter(market -> market.first().isBefore(LocalDate.parse(from)))
        .map(
            market ->
                market.shifts().stream()
                    .filter(alert -> alert.kind() != Kind.TAIL_LEVEL)
                    .filter(alert -> alert.direction() == Alert.Direction.UP)
                    .map(alert -> alert.time().toString())
                    .anyMatch(time -> time.compareTo(from) > 0 && time.compareTo(to) < 0))
        .mapToInt(shifts -> shifts ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
