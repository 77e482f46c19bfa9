package dev.tailwatch.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tailwatch.monitor.state.Kept;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WindowTest {
  enum Shape {
    NOISE,
    TIES,
    RISING,
    FALLING,
    CONSTANT,
    SAWTOOTH;

    double at(int i, Random random) {
      return switch (this) {
        case NOISE -> random.nextGaussian();
        case TIES -> random.nextInt(4);
        case RISING -> i;
        case FALLING -> -i;
        case CONSTANT -> 7;
        case SAWTOOTH -> i % 97;
      };
    }
  }

  @Property(seed = "1", tries = 600)
  void heapEqualsASortOfTheLastValues(
      @ForAll Shape shape,
      @ForAll @IntRange(min = 1, max = 400) int capacity,
      @ForAll @IntRange(min = 1, max = 300) int askEvery,
      @ForAll boolean aged,
      @ForAll long seed) {
    Random random = new Random(seed);
    long maxAge = aged ? 2000 : 0;
    Window window = new Window(capacity, 50, maxAge);
    List<Double> values = new ArrayList<>();
    List<Long> times = new ArrayList<>();
    long time = 0;
    int m = 1 + random.nextInt(capacity);
    for (int i = 0; i < 1200; i++) {
      time += random.nextInt(200) == 0 ? random.nextInt(3000) : random.nextInt(10);
      values.add(shape.at(i, random));
      times.add(time);
      window.add(time, values.get(values.size() - 1));
      int over = Math.max(0, values.size() - capacity);
      long oldest = time - maxAge;
      int old = aged ? (int) times.stream().skip(over).filter(each -> each < oldest).count() : 0;
      int leaving = over + (old > Math.max(2, (values.size() - over) / 4) ? 2 : old);
      values.subList(0, leaving).clear();
      times.subList(0, leaving).clear();
      if (random.nextInt(askEvery) == 0) {
        m = random.nextInt(10) == 0 ? random.nextInt(capacity + 5) : m;
        assertHolds(window, values, m);
      }
    }
    assertHolds(window, values, m);
  }

  @Property(seed = "2", tries = 300)
  void aStoredWindowOpensAtAnySizeWithWhatStillFits(
      @ForAll @IntRange(min = 1, max = 300) int before,
      @ForAll @IntRange(min = 1, max = 300) int after,
      @ForAll @IntRange(min = 1, max = 900) int length,
      @ForAll long seed) {
    Random random = new Random(seed);
    Kept kept = new Kept();
    Window window = new Window(before);
    List<Double> values = new ArrayList<>();
    long[] times = random.longs(length, -1L << 55, 1L << 55).toArray();
    for (int i = 0; i < length; i++) {
      values.add(random.nextGaussian());
      window.add(times[i], values.get(i));
      if (random.nextInt(40) == 0 || i == length - 1) {
        kept.save(window);
      }
    }

    Window reopened = kept.save(kept.load(new Window(after))).load(new Window(after));

    int fits = Math.min(length, Math.min(before, after));
    assertHolds(reopened, values.subList(length - fits, length), 10);
    for (int seq = length - fits + 1; seq <= length; seq++) {
      assertThat(reopened.time(seq)).isEqualTo(times[seq - 1]);
    }
  }

  @Property(seed = "3", tries = 400)
  void chunksKeepEveryBitOfValuesAndTimes(
      @ForAll @IntRange(min = 0, max = 5) int kind,
      @ForAll @IntRange(min = 0, max = 50) int jitterBits,
      @ForAll @IntRange(min = 0, max = 7) int unitDigits,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[] ends = {0, -0.0, Double.MIN_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE, 2};
    double[] values = new double[100];
    long[] times = new long[values.length];
    long unit = (long) Math.pow(10, unitDigits);
    long pace = random.nextLong(-1000, 100_000) * unit;
    Window window = new Window(values.length);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (kind) {
            case 0 -> random.nextInt(1000) - 3;
            case 1 -> (float) random.nextGaussian();
            case 2 -> 100 + random.nextGaussian();
            case 3 -> Math.scalb(random.nextGaussian(), random.nextInt(1 + jitterBits));
            case 4 -> ends[random.nextInt(ends.length)];
            default -> ends[jitterBits % ends.length];
          };
      times[i] =
          1_700_000_000_000_123L + i * pace + random.nextLong(1L << jitterBits) / unit * unit;
      window.add(times[i], values[i]);
    }

    assertThat(Arrays.equals(window.last(values.length), values)).as("bit for bit").isTrue();
    for (int i = 0; i < values.length; i++) {
      assertThat(window.value(i + 1)).isEqualTo(values[i]);
      assertThat(window.time(i + 1)).isEqualTo(times[i]);
    }
  }

  @Example
  void countsAtAnEvenPaceTakeUnderThreeBytesEach() {
    Window window = new Window(3200);
    IntStream.range(0, 3200).forEach(i -> window.add(i * 60_000_000L, 50 + i * 7919 % 400));

    assertThat(new Kept().save(window).bytes()).isLessThan(3 * 3200);
  }

  @Example
  void aWindowBeyondSixteenBitsKeepsItsLargest() {
    List<Double> values = new Random(4).doubles(71_000).boxed().toList();
    Window window = new Window(70_000);
    for (int i = 1; i <= values.size(); i++) {
      window.add(i, values.get(i - 1));
      if (i >= 70_000 && i % 500 == 0) {
        assertHolds(window, values.subList(i - 70_000, i), 3000);
      }
    }
  }

  @Example
  void aCopyKeepsPositionsAndTimes() {
    Window source = new Window(40);
    IntStream.rangeClosed(1, 1000).forEach(i -> source.add(i * 10L, i));
    Window copy = new Window(40);
    copy.copyFrom(source, (time, value) -> -value);

    assertHolds(copy, IntStream.rangeClosed(961, 1000).mapToObj(i -> -1.0 * i).toList(), 5);
    assertThat(copy.time(961)).isEqualTo(9610);
  }

  @Example
  void theLookbackOutlivesASmallWindow() {
    Window window = new Window(10, 500, 3);
    IntStream.rangeClosed(1, 2000).forEach(i -> window.add(i, i));

    assertThat(window.size()).isEqualTo(4);
    assertThat(window.value(1501)).isEqualTo(1501);
  }

  @Example
  void aMissingChunkIsNoticed() {
    Window window = new Window(100);
    IntStream.range(0, 100).forEach(i -> window.add(i, i));
    Kept kept = new Kept().save(window);
    kept.pages.put(1 << 28 | 1, kept.pages.get(1 << 28 | 2));

    assertThatThrownBy(() -> kept.load(new Window(100))).hasMessageContaining("chunk 1");
  }

  private static void assertHolds(Window window, List<Double> expected, int m) {
    int n = expected.size();
    assertThat(window.size()).isEqualTo(n);
    double[] all = window.last(n);
    assertThat(all).isEqualTo(expected.stream().mapToDouble(x -> x).toArray());

    Comparator<Integer> ascending =
        Comparator.<Integer>comparingDouble(i -> all[i]).thenComparing(i -> i);
    int[] largest =
        IntStream.range(0, n)
            .boxed()
            .sorted(ascending.reversed())
            .limit(m)
            .mapToInt(i -> i)
            .toArray();
    double[] values = new double[m];
    int[] positions = new int[m];
    int written = window.top(m, values, positions);
    assertThat(Arrays.copyOf(positions, written)).isEqualTo(largest);
    assertThat(Arrays.copyOf(values, written))
        .isEqualTo(Arrays.stream(largest).mapToDouble(i -> all[i]).toArray());
  }
}
