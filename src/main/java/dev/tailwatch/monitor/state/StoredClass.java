package dev.tailwatch.monitor.state;

import dev.tailwatch.state.Section;
import dev.tailwatch.state.Stored;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@link Stored} fields and methods of one class. */
final class StoredClass {
  private static final ClassValue<StoredClass> KNOWN =
      new ClassValue<>() {
        @Override
        protected StoredClass computeValue(Class<?> type) {
          return new StoredClass(type);
        }
      };

  /** A field that is stored under a number, or else in a section. */
  record Member(Field field, int number, @Nullable Section section) {}

  /** Of a record, in the order of its components. */
  final List<Member> members = new ArrayList<>();

  private final Class<?> type;
  private final List<Method> beforeSave = new ArrayList<>();
  private final List<Method> afterLoad = new ArrayList<>();

  private StoredClass(Class<?> type) {
    this.type = type;
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Field field : fieldsOf(each)) {
        Stored inline = field.getAnnotation(Stored.class);
        Stored.In apart = field.getAnnotation(Stored.In.class);
        if (inline != null) {
          members.add(new Member(opened(field), inline.value(), null));
        } else if (apart != null) {
          members.add(new Member(opened(field), 0, apart.value()));
        }
      }
      addMarked(each, Stored.BeforeSave.class, beforeSave);
      addMarked(each, Stored.AfterLoad.class, afterLoad);
    }
    Set<Integer> numbers = new HashSet<>();
    if (members.isEmpty()
        || (type.isRecord() && members.size() < type.getRecordComponents().length)
        || !members.stream().allMatch(each -> each.section != null || numbers.add(each.number))) {
      throw new IllegalArgumentException(type + " must give each stored field a number of its own");
    }
  }

  static StoredClass of(Class<?> type) {
    return KNOWN.get(type);
  }

  private static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = Arrays.asList(type.getDeclaredFields());
    if (type.isRecord()) {
      List<String> order =
          Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList();
      fields.sort((one, other) -> order.indexOf(one.getName()) - order.indexOf(other.getName()));
    }
    return fields;
  }

  private static void addMarked(Class<?> type, Class<? extends Annotation> mark, List<Method> to) {
    for (Method method : type.getDeclaredMethods()) {
      if (method.isAnnotationPresent(mark)) {
        to.add(opened(method));
      }
    }
  }

  private static <T extends AccessibleObject> T opened(T member) {
    member.setAccessible(true);
    return member;
  }

  /** The index among the members; −1 if none has that number. */
  int indexOf(int number) {
    int index = members.size() - 1;
    while (index >= 0 && members.get(index).number != number) {
      index--;
    }
    return index;
  }

  void prepare(Object state) throws ReflectiveOperationException {
    for (Method method : beforeSave) {
      method.invoke(state);
    }
  }

  /** An object to be filled; null for a record, which is made by {@link #fill}. */
  @Nullable Object blank(@Nullable Object present) throws ReflectiveOperationException {
    if (type.isRecord()) {
      return null;
    }
    return present != null ? present : opened(type.getDeclaredConstructor()).newInstance();
  }

  /** The members' values in such an object, or a record's zeros and empty lists. */
  @Nullable Object[] values(@Nullable Object state) throws ReflectiveOperationException {
    @Nullable Object[] values = new Object[members.size()];
    for (int i = 0; i < values.length; i++) {
      Field field = members.get(i).field;
      if (state != null) {
        values[i] = field.get(state);
      } else if (field.getType() == List.class) {
        values[i] = new ArrayList<>();
      } else {
        values[i] = Array.get(Array.newInstance(field.getType(), 1), 0);
      }
    }
    return values;
  }

  /** Gives the members these values. A final array is copied into. */
  Object fill(@Nullable Object state, @Nullable Object[] values)
      throws ReflectiveOperationException {
    if (state == null) {
      Class<?>[] types =
          members.stream().map(each -> each.field.getType()).toArray(Class<?>[]::new);
      Constructor<?> canonical = opened(type.getDeclaredConstructor(types));
      return canonical.newInstance(values);
    }
    for (int i = 0; i < values.length; i++) {
      Field field = members.get(i).field;
      if (!Modifier.isFinal(field.getModifiers())) {
        field.set(state, values[i]);
      } else if (field.getType().isArray()) {
        int length = Array.getLength(values[i]);
        if (length > Array.getLength(field.get(state))) {
          throw new IllegalAccessException(field.getName() + " has " + length + " entries");
        }
        System.arraycopy(values[i], 0, field.get(state), 0, length);
      }
    }
    for (Method method : afterLoad) {
      method.invoke(state);
    }
    return state;
  }
}
