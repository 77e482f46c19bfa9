package dev.tailwatch.detect.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailwatch.detect.shape.Reference.Rank;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BetTest {
  /** This is what makes the threshold hold for any law. */
  @ParameterizedTest
  @EnumSource(Index.class)
  void aBetIsFairWhicheverOfSomeTiedScoresComesLast(Index index) {
    int[] bins = {3, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7, 7, 8};
    for (Bet bet : List.of(index.worse, index.better)) {
      double mean = 0;
      for (int last = 0; last < bins.length; last++) {
        Reference others = new Reference();
        for (int i = 0; i < bins.length; i++) {
          if (i != last) {
            add(others, bins[i]);
          }
        }
        Rank rank = others.rank(bins[last]);
        mean += bet.payoff(rank) / bins.length;
      }
      assertThat(mean).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void aScoreFarBeyondAllOthersIsRarerThanARecordButOnlySoMuch() {
    Reference reference = new Reference();
    for (int i = 0; i < 99; i++) {
      add(reference, 10);
    }

    assertThat(reference.rank(11).to()).isCloseTo(0.01, within(1e-12));
    assertThat(reference.rank(15).to()).isCloseTo(0.01 * Math.exp(-2), within(1e-12));
    assertThat(reference.rank(47).to()).isBetween(1e-5, 1e-4);
  }

  private static void add(Reference reference, int bin) {
    reference.add(new Score(1, 1, bin, 0, 1), reference.rank(bin));
  }
}
