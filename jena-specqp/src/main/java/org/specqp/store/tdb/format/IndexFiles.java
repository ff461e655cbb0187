package org.specqp.store.tdb.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.dboe.base.file.FileSet;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.trans.bplustree.BPlusTreeFactory;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;

/**
 * The index's folders in one {@code Data-NNNN}. Each build is a {@code specqp-N}, which appears
 * whole by a rename; the highest N counts. The settings are also kept one level up, where they
 * survive compaction.
 */
public final class IndexFiles {
  public static final int BLOCK_BYTES = 8192;
  public static final String STATE = "scores.bpt";
  public static final String NODES = "scores.idn";
  public static final String RECORDS = "scores.dat";

  private static final String PREFIX = "specqp-";
  private static final String SETTINGS = "index.properties";
  private static final String DATABASE_SETTINGS = "specqp.properties";
  private static final int CACHED_BLOCKS = 1000;

  private final Path directory;

  /** Jena shares open files by name, so a number is not used twice while the process lives. */
  private int highestUsed;

  private IndexFiles(Path directory) {
    this.directory = directory;
  }

  /** Returns null for a database in memory. */
  public static @Nullable IndexFiles of(Location storage) {
    return storage.isMem() ? null : new IndexFiles(Path.of(storage.getDirectoryPath()));
  }

  /** Returns the settings that the database was last indexed with. */
  public Optional<ScoreSettings> rememberedSettings() {
    Optional<SettingsFile.Contents> ofIndex = latestSettings();
    return SettingsFile.read(directory.resolveSibling(DATABASE_SETTINGS))
        .or(() -> ofIndex)
        .map(SettingsFile.Contents::settings);
  }

  private Optional<SettingsFile.Contents> latestSettings() {
    return latest().flatMap(index -> SettingsFile.read(index.resolve(SETTINGS)));
  }

  /** Tells whether an earlier release built the index, in a format that must be rebuilt. */
  public boolean hasOlderFormat() {
    return latestSettings().filter(file -> file.format() < SettingsFile.FORMAT).isPresent();
  }

  public void remember(ScoreSettings settings) throws IOException {
    Path file = directory.resolveSibling(DATABASE_SETTINGS);
    if (!SettingsFile.read(file)
        .map(SettingsFile.Contents::settings)
        .equals(Optional.of(settings))) {
      SettingsFile.write(file, settings);
    }
  }

  /** Opens the latest build, which may still be behind the data. */
  public IndexTree open(ScoreSettings settings) throws UnusableException {
    Path index = latest().orElseThrow(() -> new UnusableException("there is no index yet"));
    highestUsed = Math.max(highestUsed, number(index));
    SettingsFile.Contents built =
        SettingsFile.read(index.resolve(SETTINGS))
            .orElseThrow(() -> new UnusableException(SETTINGS + " is missing or damaged"));
    if (built.format() < SettingsFile.FORMAT) {
      throw new UnusableException(
          "it has format %s, and this release needs format %s, which also orders values and reads more kinds of annotation"
              .formatted(built.format(), SettingsFile.FORMAT));
    }
    if (!built.settings().equals(settings)) {
      throw new UnusableException(
          "it was built with other score settings (" + built.settings() + ")");
    }
    try {
      // Mapping a short file would extend it with zeros, and hide the damage.
      ByteBuffer state = ByteBuffer.wrap(Files.readAllBytes(index.resolve(STATE)));
      if (state.limit() != 3 * Long.BYTES
          || !holds(index.resolve(NODES), state.getLong(Long.BYTES))
          || !holds(index.resolve(RECORDS), state.getLong(2 * Long.BYTES))) {
        throw new UnusableException("one of its files is truncated");
      }
      return attach(index);
    } catch (IOException | RuntimeException e) {
      throw new UnusableException("one of its files is missing or unreadable (" + e + ")");
    }
  }

  private static boolean holds(Path file, long blocks) throws IOException {
    return blocks > 0 && Files.size(file) / BLOCK_BYTES >= blocks;
  }

  private static IndexTree attach(Path index) {
    FileSet files = new FileSet(Location.create(index), "scores");
    return new IndexTree(
        BPlusTreeFactory.createBPTreeByBlockSize(
            null, files, BLOCK_BYTES, CACHED_BLOCKS, CACHED_BLOCKS, IndexTree.RECORDS));
  }

  /** Has a new index written into an empty folder, and opens it in place of all earlier ones. */
  public IndexTree build(ScoreSettings settings, Consumer<Path> packer) throws IOException {
    remember(settings);
    highestUsed = Math.max(highestUsed, latest().map(IndexFiles::number).orElse(0)) + 1;
    // What is there is of no use any more, and its space may be what the new index needs.
    for (Path old : entries()) {
      delete(old);
    }
    Path index = directory.resolve(PREFIX + highestUsed);
    Path temporary = Files.createDirectory(directory.resolve(PREFIX + highestUsed + ".tmp"));
    try {
      packer.accept(temporary);
      SettingsFile.write(temporary.resolve(SETTINGS), settings);
      Files.move(temporary, index, StandardCopyOption.ATOMIC_MOVE);
      return attach(index);
    } finally {
      delete(temporary);
    }
  }

  public long usableBytes() {
    return directory.toFile().getUsableSpace();
  }

  private Optional<Path> latest() {
    return entries().stream()
        .filter(entry -> number(entry) > 0)
        .max(Comparator.comparingInt(IndexFiles::number));
  }

  private List<Path> entries() {
    try (Stream<Path> all = Files.list(directory)) {
      return all.filter(entry -> name(entry).matches(PREFIX + "[0-9]+(\\.tmp)?")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String name(Path entry) {
    return String.valueOf(entry.getFileName());
  }

  private static int number(Path entry) {
    String suffix = name(entry).substring(PREFIX.length());
    return suffix.matches("[0-9]{1,9}") ? Integer.parseInt(suffix) : 0;
  }

  /** Does what it can: Windows keeps a file while it is mapped, and a later build removes it. */
  private static void delete(Path tree) throws IOException {
    if (Files.exists(tree)) {
      try (Stream<Path> all = Files.walk(tree)) {
        all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    }
  }

  /** Says why the index on disk cannot be used. */
  public static final class UnusableException extends Exception {
    private static final long serialVersionUID = 1L;

    UnusableException(String reason) {
      super(reason);
    }
  }
}
