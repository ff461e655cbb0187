package org.specqp.dataset.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.apache.jena.Jena;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.specqp.rank.rules.CompiledRules;
import org.specqp.rank.rules.RuleCompiler;
import org.specqp.rank.rules.RuleIndex;
import org.specqp.rank.rules.RuleSet;

/**
 * Keeps the compiled form of large rule files in a folder, so that each is parsed only once.
 *
 * <p>An entry is a line with the file's address, a line with two checksums of all its bytes, the
 * compiled rules, and a checksum of all that. The file is read in full at every use, since neither
 * its size nor its time proves that it is unchanged. An entry that differs in any way is written
 * anew, under another name at first, so processes need no lock. A folder that cannot be written
 * costs only time.
 */
public final class RuleCache {
  private static final Logger LOG = LoggerFactory.getLogger(RuleCache.class);

  /** Raise this with any change to the compiled form, or to how rules are read. */
  private static final int FORMAT = 1;

  private static final String PROPERTY = "specqp.cache";
  private static final String ENTRY = ".rules";
  private static final long LEAST_FILE_BYTES = 1 << 15;
  private static final int BUFFER_BYTES = 1 << 18;
  private static final Duration ABANDONED = Duration.ofDays(1);

  private final @Nullable Path folder;

  RuleCache(@Nullable Path folder) {
    this.folder = folder;
  }

  /** Reads rule files. A large one is parsed only if it has changed since it was last read. */
  public static RuleSet readAll(List<Path> files) {
    RuleSet rules = RuleSet.EMPTY;
    for (Path file : files) {
      rules = rules.with(ofUser().read(file));
    }
    return rules;
  }

  static RuleCache ofUser() {
    String chosen = System.getProperty(PROPERTY, "");
    if (!chosen.isEmpty()) {
      return new RuleCache(chosen.equals("none") ? null : Path.of(chosen));
    }
    Path home = Path.of(environment("HOME", System.getProperty("user.home")));
    Path caches = Path.of(environment("XDG_CACHE_HOME", home.resolve(".cache").toString()));
    return new RuleCache(caches.isAbsolute() ? caches.resolve("specqp") : null);
  }

  private static String environment(String name, String otherwise) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? otherwise : value;
  }

  RuleIndex read(Path file) {
    byte[] head = folder == null || !isWorthKeeping(file) ? null : head(file);
    if (folder == null || head == null) {
      return RuleIndex.of(RuleFile.read(file));
    }
    Path entry = folder.resolve(entryName(file));
    ByteBuffer compiled = load(entry, head);
    if (compiled == null) {
      List<String> warnings = new ArrayList<>();
      compiled =
          RuleCompiler.compile(RuleFile.read(file, warnings::add), String.join("\n", warnings));
      // Of a file that changed meanwhile, it is not known which version was read.
      if (Arrays.equals(head, head(file))) {
        save(folder, entry, head, compiled);
      }
    }
    CompiledRules rules = new CompiledRules(compiled);
    if (!rules.warnings().isEmpty()) {
      rules.warnings().lines().forEach(LOG::warn);
    }
    return rules;
  }

  /** A pipe can be read only once, and what JSON-LD means may depend on other files. */
  private static boolean isWorthKeeping(Path file) {
    return Files.isRegularFile(file)
        && file.toFile().length() >= LEAST_FILE_BYTES
        && !String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).contains(".json");
  }

  /** Two files with the same name here would only take turns. */
  private static String entryName(Path file) {
    CRC32 sum = new CRC32();
    sum.update(address(file).getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) sum.getValue()).concat(ENTRY);
  }

  /** The address is the base of relative IRIs, and tells the syntax. */
  private static String address(Path file) {
    return file.toAbsolutePath().toUri().toString();
  }

  /** Returns null for a file that cannot be read; the parser says why. */
  private static byte @Nullable [] head(Path file) {
    CRC32 first = new CRC32();
    CRC32C second = new CRC32C();
    ByteBuffer buffer = ByteBuffer.allocateDirect(BUFFER_BYTES);
    try (FileChannel in = FileChannel.open(file)) {
      while (in.read(buffer.clear()) >= 0) {
        first.update(buffer.flip());
        second.update(buffer.rewind());
      }
      List<Object> stamp =
          List.of(
              FORMAT, version(), Jena.VERSION, in.position(), first.getValue(), second.getValue());
      return String.join("\n", address(file), stamp.toString(), "").getBytes(UTF_8);
    } catch (IOException e) {
      return null;
    }
  }

  private static String version() throws IOException {
    try (InputStream in = RuleCache.class.getResourceAsStream("/org/specqp/version.properties")) {
      return in == null ? "" : new String(in.readAllBytes(), UTF_8).strip();
    }
  }

  private static @Nullable ByteBuffer load(Path entry, byte[] head) {
    try (FileChannel in = FileChannel.open(entry)) {
      int end = (int) Math.min(in.size(), Integer.MAX_VALUE / 2) - Integer.BYTES;
      if (end < head.length + CompiledRules.TRAILER_BYTES) {
        return null;
      }
      // Java would copy one large read through as much native memory.
      ByteBuffer bytes = ByteBuffer.allocate(end + Integer.BYTES);
      while (bytes.position() < bytes.capacity()) {
        if (in.read(bytes.limit(Math.min(bytes.capacity(), bytes.position() + BUFFER_BYTES))) < 0) {
          return null;
        }
      }
      ByteBuffer compiled = bytes.slice(head.length, end - head.length);
      boolean sound =
          bytes.slice(0, head.length).equals(ByteBuffer.wrap(head))
              && bytes.getInt(end) == checksum(head, compiled);
      return sound ? compiled : null;
    } catch (IOException e) {
      return null;
    }
  }

  private static int checksum(byte[] head, ByteBuffer compiled) {
    CRC32C sum = new CRC32C();
    sum.update(head);
    sum.update(compiled.duplicate());
    return (int) sum.getValue();
  }

  private static void save(Path folder, Path entry, byte[] head, ByteBuffer compiled) {
    try {
      Path draft = Files.createTempFile(Files.createDirectories(folder), "draft", ENTRY + ".tmp");
      try {
        try (DataOutputStream out = new DataOutputStream(Files.newOutputStream(draft))) {
          out.write(head);
          for (int start = 0; start < compiled.limit(); start += BUFFER_BYTES) {
            out.write(
                compiled.array(),
                compiled.arrayOffset() + start,
                Math.min(BUFFER_BYTES, compiled.limit() - start));
          }
          out.writeInt(checksum(head, compiled));
        }
        Files.move(draft, entry, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      tidy(folder);
    } catch (IOException e) {
      LOG.info(
          "Compiled rules cannot be kept in {}, so the next start is as slow: {}. Choose a folder with -D{}=DIR",
          folder,
          e,
          PROPERTY);
    }
  }

  /** Deletes the entries of files that are gone, and the drafts of processes that died. */
  private static void tidy(Path folder) throws IOException {
    try (DirectoryStream<Path> entries =
        Files.newDirectoryStream(
            folder, "{" + "[0-9a-f]".repeat(8) + ENTRY + ",draft*" + ENTRY + ".tmp}")) {
      for (Path entry : entries) {
        try {
          if (isOrphan(entry)) {
            Files.deleteIfExists(entry);
          }
        } catch (IOException e) {
          LOG.debug("Another process or user has {}", entry, e);
        }
      }
    }
  }

  private static boolean isOrphan(Path entry) throws IOException {
    if (!entry.toString().endsWith(ENTRY)) {
      return Files.getLastModifiedTime(entry).toInstant().plus(ABANDONED).isBefore(Instant.now());
    }
    try (BufferedReader in =
        new BufferedReader(new InputStreamReader(Files.newInputStream(entry), UTF_8))) {
      String address = in.readLine();
      return address == null
          || !address.startsWith("file:")
          || Files.notExists(Path.of(URI.create(address)));
    } catch (IllegalArgumentException e) {
      return true;
    }
  }
}
