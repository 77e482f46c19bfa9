package dev.tailwatch.monitor.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tailwatch.model.Tail;
import dev.tailwatch.state.PageRing;
import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StoredFieldsTest {
  private record Point(@Stored(1) long time, @Stored(2) double value) {}

  private static final class Earlier {
    @Stored(1)
    long count;

    @Stored(2)
    Point dropped;

    @Stored(3)
    Tail tail;
  }

  private static final class Later {
    @Stored(1)
    long count;

    @Stored(3)
    Tail tail;

    @Stored(4)
    double added = 0.5;
  }

  private static final class Retyped {
    @Stored(1)
    double count;
  }

  private static final class Doubled {
    @Stored(1)
    long one;

    @Stored(1)
    long other;
  }

  private static final class Everything {
    @Stored(1)
    int small;

    @Stored(2)
    float single;

    @Stored(3)
    double real;

    @Stored(4)
    boolean flag = true;

    @Stored(5)
    long[] times = {};

    final @Stored(6) float[] fixed = new float[3];
    final @Stored(7) List<Point> points = new ArrayList<>();

    @Stored(8)
    Later late;

    @Stored.In(Section.PEAKS)
    PageRing ring = new PageRing(4);

    @Stored.In(Section.SEASON)
    Point seldom;

    final @Stored.In(Section.SHIFTS) Later slow = new Later();
  }

  private final Kept kept = new Kept();

  @Test
  void aFieldCanBeAddedAndAnotherRemoved() {
    Earlier earlier = new Earlier();
    earlier.count = -7;
    earlier.dropped = new Point(1, 2);
    earlier.tail = Tail.LOWER;

    Later later = kept.save(earlier).load(new Later());

    assertThat(later).extracting("count", "tail", "added").containsExactly(-7L, Tail.LOWER, 0.5);
  }

  @Test
  void everyKindOfFieldComesBack() throws InvalidProtocolBufferException {
    Everything state = new Everything();
    state.small = Integer.MIN_VALUE;
    state.single = Float.MIN_VALUE;
    state.real = -0.0;
    state.flag = false;
    state.times = new long[] {Long.MIN_VALUE, 0, Long.MAX_VALUE};
    state.fixed[1] = Float.NaN;
    state.points.addAll(List.of(new Point(1, Double.NaN), new Point(-1, 1e308)));
    state.late = new Later();
    state.late.count = 3;
    state.ring.set(6, new byte[] {6});
    state.seldom = new Point(5, 5);
    state.slow.added = 9;

    Everything loaded = kept.save(state).load(new Everything());

    assertThat(loaded)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .withComparatorForType(Float::compare, Float.class)
        .ignoringFields("ring")
        .isEqualTo(state);
    assertThat(loaded.ring.get(6)).containsExactly(6);
    byte[] message = MessageWriter.write(state, (section, value) -> {});
    assertThat(UnknownFieldSet.parseFrom(message).asMap()).containsOnlyKeys(1, 2, 3, 4, 5, 6, 7, 8);
  }

  @Test
  void onlyWhatChangedIsWrittenAndWhatIsGoneIsDeleted() {
    Everything state = new Everything();
    state.seldom = new Point(1, 1);
    for (int number = 0; number < 4; number++) {
      state.ring.set(number, new byte[] {1});
    }
    state = kept.save(state).load(new Everything());
    Map<Integer, byte[]> before = new HashMap<>(kept.pages);
    int second = 1 << 28 | Section.PEAKS.number() << 20 | 1;

    state.ring.edit(5, new byte[1])[0] = 2;
    kept.save(state);

    assertThat(before.keySet())
        .filteredOn(page -> kept.pages.get(page) != before.get(page))
        .containsExactlyInAnyOrder(PageStore.ROOT, second);
    assertThat(before.get(second)).containsExactly(1);

    state.seldom = null;
    state.ring = new PageRing(4);
    state.ring.set(2, new byte[] {3});
    state.slow.count++;
    Everything loaded = kept.save(state).load(new Everything());

    assertThat(kept.pages).hasSize(3);
    assertThat(loaded.ring.find(0)).isNull();
    assertThat(loaded.slow.count).isOne();
  }

  @Test
  void aNumberThatIsReusedOrSharedIsAnError() {
    kept.save(new Earlier());

    assertThatThrownBy(() -> kept.load(new Retyped()))
        .isInstanceOf(DamagedStateException.class)
        .hasMessage("the stored Retyped cannot be read: field 1 is no double");
    assertThatThrownBy(() -> kept.save(new Doubled())).hasMessageContaining("number of its own");
  }

  @Test
  void noChangingFieldOfAStoredClassIsForgotten() {
    List<? extends Class<?>> stored =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.tailwatch")
                .stream()
                .filter(type -> type.getFields().stream().anyMatch(StoredFieldsTest::isMarked))
                .map(JavaClass::reflect)
                .toList();

    assertThat(stored).hasSizeGreaterThan(40).allSatisfy(StoredClass::of);
    assertThat(stored.stream().flatMap(type -> Arrays.stream(type.getDeclaredFields())))
        .filteredOn(field -> (field.getModifiers() & (Modifier.FINAL | Modifier.TRANSIENT)) == 0)
        .as("fields that are neither stored nor transient")
        .allMatch(StoredFieldsTest::isStored);
  }

  private static boolean isMarked(JavaField field) {
    return field.isAnnotatedWith(Stored.class) || field.isAnnotatedWith(Stored.In.class);
  }

  private static boolean isStored(Field field) {
    return field.isAnnotationPresent(Stored.class) || field.isAnnotationPresent(Stored.In.class);
  }
}
