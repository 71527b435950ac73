package dev.ensuite.internal.watch;

import dev.ensuite.internal.classes.ClassFile;
import dev.ensuite.internal.classes.ClassFile.Member;
import dev.ensuite.internal.classes.ClassFile.Use;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A class of the watched folders. Its names of classes are binary ones, with dots. Immutable. */
final class Compiled {
  private static final int GET_STATIC = 0xb2;
  private static final int PUT_STATIC = 0xb3;
  private static final int GET_FIELD = 0xb4;
  private static final int PUT_FIELD = 0xb5;
  private static final int INVOKE_VIRTUAL = 0xb6;
  private static final int INVOKE_INTERFACE = 0xb9;

  private static final Pattern IN_DESCRIPTOR = Pattern.compile("L([^;<()\\[]+)[;<]");
  private static final Pattern TEST_API =
      Pattern.compile("(org\\.(junit|testng)|junit|dev\\.ensuite|spock|io\\.kotest)\\..*");
  private static final Pattern CONTAINER =
      Pattern.compile(
          "java/util/.*(List|Map|Set|Queue|Deque|Collection|Vector|Stack|Properties)|.*/StringBu.*");
  private static final Pattern READS_ONLY =
      Pattern.compile(
          "get|getOrDefault|contains\\w*|size|isEmpty|stream|forEach|iterator|hasNext|next|keySet"
              + "|values|entrySet|getKey|getValue|indexOf|toArray|equals|hashCode|toString|length");

  final ClassFile file;
  final Path folder;
  final String name;

  /** The classes that it names in any way, and much that is no class. */
  final Set<String> mentioned = new HashSet<>();

  /** Those of them that it needs access to. */
  final Set<String> linked = new HashSet<>();

  /** Those that it may load by name. */
  final Set<String> spelt = new HashSet<>();

  /** The fields that it may change, or whose collections it may, once their owner is made. */
  final Set<Use> changed = new HashSet<>();

  final List<Use> uses;
  final boolean knowsTests;

  Compiled(ClassFile file, Path folder) {
    this.file = file;
    this.folder = folder;
    this.name = dotted(file.name);
    this.uses = file.uses();
    file.texts()
        .forEach(
            text -> {
              if (text.indexOf('.') < 0) {
                namesIn(text).forEach(mentioned::add);
              } else {
                spelt.add(text.split("#", 2)[0]);
              }
            });
    file.linked().stream().flatMap(Compiled::namesIn).forEach(linked::add);
    file.members.forEach(this::noteChanges);
    knowsTests = mentioned.stream().anyMatch(TEST_API.asMatchPredicate());
  }

  static String dotted(String internalName) {
    return internalName.replace('/', '.');
  }

  static String packageOf(String className) {
    return className.substring(0, className.lastIndexOf('.') + 1);
  }

  private static Stream<String> namesIn(String text) {
    return text.indexOf(';') < 0
        ? Stream.of(dotted(text))
        : IN_DESCRIPTOR.matcher(text).results().map(found -> dotted(found.group(1)));
  }

  private void noteChanges(Member method) {
    // The types of the JDK's collections and builders that it changes any of.
    List<String> changedTypes =
        file.usesIn(method, INVOKE_VIRTUAL, INVOKE_INTERFACE).stream()
            .filter(call -> CONTAINER.matcher(call.owner()).matches())
            .filter(call -> !READS_ONLY.matcher(call.name()).matches())
            .map(call -> "L" + call.owner() + ";")
            .toList();
    for (int opcode = GET_STATIC; opcode <= PUT_FIELD; opcode++) {
      boolean makes = method.name().equals(opcode < GET_FIELD ? "<clinit>" : "<init>");
      boolean writes = opcode == PUT_STATIC || opcode == PUT_FIELD;
      for (Use field : file.usesIn(method, opcode, opcode)) {
        if (!(makes && field.owner().equals(file.name))
            && (writes || changedTypes.contains(field.type()))) {
          changed.add(field);
        }
      }
    }
  }

  boolean calls(String owner, String method) {
    return uses.stream().anyMatch(use -> use.owner().equals(owner) && use.name().equals(method));
  }
}
