package dev.tailwatch.release;

import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Code that was compiled against the released library still links. */
class ReleasedLibraryTest {
  private static final String ROOT = "dev.tailwatch.";

  private final Set<String> signatures = new TreeSet<>();

  @EachRelease
  void everyPublicSignatureIsStillThere(Release release)
      throws IOException, ClassNotFoundException {
    List<String> classes =
        release.lines("library.txt").stream()
            .filter(line -> line.matches("\\S+ (class|interface)"))
            .map(line -> line.split(" ")[0])
            .toList();

    release.assertAllStillThere("library.txt", signaturesOf(classes));
  }

  /** Of classes with names such as {@code evt.Extremes}. */
  Set<String> signaturesOf(List<String> classes) throws ClassNotFoundException {
    for (String name : classes) {
      describe(Class.forName(ROOT + name));
    }
    return signatures;
  }

  /** What the linker goes by. An inherited member links as well as a declared one. */
  private void describe(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    add(type, type.isInterface() ? "interface" : "class");
    for (Class<?> parent : type.getInterfaces()) {
      add(type, "implements " + parent.getName());
    }
    if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
      add(type, "extends " + type.getSuperclass().getName());
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      add(type, "new " + descriptor(void.class, constructor.getParameterTypes()));
    }
    for (Field field : type.getFields()) {
      add(
          type,
          scope(field.getModifiers()) + field.getName() + " " + field.getType().descriptorString());
    }
    for (Method method : type.getMethods()) {
      if (method.getDeclaringClass().getName().startsWith(ROOT)) {
        add(
            type,
            scope(method.getModifiers())
                + method.getName()
                + descriptor(method.getReturnType(), method.getParameterTypes()));
      }
    }
    for (Class<?> nested : type.getDeclaredClasses()) {
      describe(nested);
    }
  }

  private void add(Class<?> type, String fact) {
    signatures.add(type.getName().substring(ROOT.length()) + " " + fact);
  }

  private static String scope(int modifiers) {
    return Modifier.isStatic(modifiers) ? "static " : "";
  }

  private static String descriptor(Class<?> result, Class<?>[] parameters) {
    return MethodType.methodType(result, parameters).descriptorString();
  }
}
