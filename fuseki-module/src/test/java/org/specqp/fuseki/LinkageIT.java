package org.specqp.fuseki;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The JVM links lazily, so only reading the jar shows that its rare paths fit a Fuseki too. */
@Tag("ci")
class LinkageIT {
  private final Map<String, Optional<ClassNode>> classes = new HashMap<>();
  private final Set<String> problems = new TreeSet<>();
  private URLClassLoader classpath;

  private static List<String> classFiles() throws IOException {
    try (JarFile jar = new JarFile(StockFuseki.MODULE.toFile())) {
      return jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")).toList();
    }
  }

  @Test
  void theJarHasNoClassOutsideOurPackages() throws IOException {
    assertThat(classFiles()).isNotEmpty().allMatch(name -> name.startsWith("org/specqp/"));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void everyReferenceResolvesAndEveryAbstractMethodIsImplemented(int major) throws IOException {
    URL[] jars = {StockFuseki.jar(major).toUri().toURL(), StockFuseki.MODULE.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(jars, ClassLoader.getPlatformClassLoader())) {
      classpath = loader;
      for (String file : classFiles()) {
        // The reader of workbooks asks for its optional library before it is used.
        if (!file.startsWith("org/specqp/shaded/") && !file.endsWith("table/Workbook.class")) {
          check(read(file.replace(".class", "")).orElseThrow());
        }
      }
    }
    assertThat(problems).isEmpty();
  }

  private void check(ClassNode user) {
    for (MethodNode method : user.methods) {
      method.instructions.forEach(instruction -> check(user, instruction));
      method.tryCatchBlocks.stream()
          .filter(block -> block.type != null)
          .forEach(block -> lineage(user, block.type));
    }
    List<ClassNode> lineage = lineage(user, user.name);
    if ((user.access & Opcodes.ACC_ABSTRACT) == 0) {
      List<MethodNode> methods = lineage.stream().flatMap(type -> type.methods.stream()).toList();
      Set<String> missing = new TreeSet<>();
      methods.forEach(method -> missing.add(method.name + method.desc));
      methods.stream()
          .filter(method -> (method.access & Opcodes.ACC_ABSTRACT) == 0)
          .forEach(method -> missing.remove(method.name + method.desc));
      missing.forEach(method -> problems.add(user.name + " does not implement " + method));
    }
  }

  private void check(ClassNode user, AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      require(user, call.owner, call.name, call.desc);
      if (read(call.owner).filter(type -> isInterface(type) != call.itf).isPresent()) {
        problems.add(call.owner + " changed between class and interface");
      }
    } else if (instruction instanceof FieldInsnNode field) {
      require(user, field.owner, field.name, field.desc);
    } else if (instruction instanceof TypeInsnNode type) {
      lineage(user, type.desc);
    } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
      for (Object argument : lambda.bsmArgs) {
        if (argument instanceof Handle target) {
          require(user, target.getOwner(), target.getName(), target.getDesc());
        }
      }
    }
  }

  private static boolean isInterface(ClassNode type) {
    return (type.access & Opcodes.ACC_INTERFACE) != 0;
  }

  private void require(ClassNode user, String owner, String name, String descriptor) {
    if (owner.startsWith("java/") || owner.startsWith("[")) {
      return;
    }
    String member = name + descriptor;
    for (ClassNode type : lineage(user, owner)) {
      if (type.methods.stream().anyMatch(method -> member.equals(method.name + method.desc))
          || type.fields.stream().anyMatch(field -> member.equals(field.name + field.desc))) {
        return;
      }
      if (name.equals("<init>")) {
        break;
      }
    }
    problems.add(user.name + " needs " + owner + "." + member);
  }

  /** Returns a type and all its supertypes, noting any that is missing. */
  private List<ClassNode> lineage(ClassNode user, String name) {
    List<ClassNode> lineage = new ArrayList<>();
    Optional<ClassNode> type = read(name);
    if (type.isPresent()) {
      lineage.add(type.get());
      type.get().interfaces.forEach(parent -> lineage.addAll(lineage(user, parent)));
      if (type.get().superName != null) {
        lineage.addAll(lineage(user, type.get().superName));
      }
    } else if (!name.startsWith("[")) {
      problems.add(user.name + " needs " + name);
    }
    return lineage;
  }

  private Optional<ClassNode> read(String name) {
    return classes.computeIfAbsent(
        name,
        key -> {
          try (InputStream in = classpath.getResourceAsStream(name + ".class")) {
            if (in == null) {
              return Optional.empty();
            }
            ClassNode type = new ClassNode();
            new ClassReader(in).accept(type, ClassReader.SKIP_DEBUG);
            return Optional.of(type);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
