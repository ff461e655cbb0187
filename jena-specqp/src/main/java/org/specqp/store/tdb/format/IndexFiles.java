package org.specqp.store.tdb.format;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.jena.dboe.base.file.Location;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.specqp.store.ScoreSettings;

/**
 * The index's folders in one {@code Data-NNNN}. Each base with its log is a {@code specqp-N}, which
 * appears whole by a rename; the highest N counts. The settings are also kept one level up, where
 * they survive compaction.
 */
public final class IndexFiles {
  private static final String PREFIX = "specqp-";
  private static final String SETTINGS = "index.properties";
  private static final String DATABASE_SETTINGS = "specqp.properties";

  private final Path directory;

  /** A number is not used twice while the process lives, so a folder is one base's alone. */
  private int highestUsed;

  /** A base on disk with its log, and the changes that the log holds. */
  public record Opened(Path folder, IndexRecords records, ChangeLog log, long logged) {}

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

  /**
   * Opens the latest base, with its changes up to the data's stamp, and removes what a kill may
   * have left beside it. Returns null if the index never described the data as it is.
   */
  public synchronized @Nullable Opened open(ScoreSettings settings, Commit.Stamp data)
      throws UnusableException {
    Path index = latest().orElseThrow(() -> new UnusableException("there is no index yet"));
    highestUsed = Math.max(highestUsed, number(index));
    SettingsFile.Contents built =
        SettingsFile.read(index.resolve(SETTINGS))
            .orElseThrow(() -> new UnusableException(SETTINGS + " is missing or damaged"));
    if (built.format() < SettingsFile.FORMAT) {
      throw new UnusableException(
          "it has format %s, and this release needs format %s, which is smaller and faster"
              .formatted(built.format(), SettingsFile.FORMAT));
    }
    if (!built.settings().equals(settings)) {
      throw new UnusableException(
          "it was built with other score settings (" + built.settings() + ")");
    }
    try {
      IndexRecords records = new IndexRecords(PackedTable.open(index), Delta.EMPTY);
      long[] logged = {0};
      ChangeLog log =
          ChangeLog.open(
              index,
              data,
              commit -> {
                commit.applyTo(records);
                logged[0] += commit.weight();
              });
      entries().stream().filter(entry -> !entry.equals(index)).forEach(IndexFiles::delete);
      return log == null ? null : new Opened(index, records, log, logged[0]);
    } catch (IOException | RuntimeException e) {
      throw new UnusableException("one of its files is missing or unreadable (" + e + ")");
    }
  }

  /** Removes every index, whose space may be what a new one needs. Open ones stay readable. */
  public synchronized void clear() {
    highestUsed = nextNumber() - 1;
    entries().forEach(IndexFiles::delete);
  }

  private int nextNumber() {
    return Math.max(highestUsed, latest().map(IndexFiles::number).orElse(0)) + 1;
  }

  /** Makes a folder for a new base, which counts for nothing until it is published. */
  public synchronized Path draft() throws IOException {
    highestUsed = nextNumber();
    return Files.createDirectory(directory.resolve(PREFIX + highestUsed + ".tmp"));
  }

  /** Completes a draft that has its base, with the log of the data that the base describes. */
  public static ChangeLog complete(Path draft, ScoreSettings settings, Commit.Stamp data)
      throws IOException {
    SettingsFile.write(draft.resolve(SETTINGS), settings);
    return ChangeLog.create(draft, data);
  }

  /** Makes a complete draft the index, and returns its new name. */
  public synchronized Path publish(Path draft, ChangeLog log) throws IOException {
    highestUsed += name(draft).equals(PREFIX + highestUsed + ".tmp") ? 0 : 1;
    log.close();
    Path index = directory.resolve(PREFIX + highestUsed);
    Files.move(draft, index, StandardCopyOption.ATOMIC_MOVE);
    log.movedTo(index);
    return index;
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

  /**
   * Removes a base that nothing reads any more. Java unmaps a file only when it collects its
   * buffer, which may be never, so the file is emptied to free its space now.
   */
  public static void retire(Path folder) {
    for (String name : List.of(PackedTable.PAGES, PackedTable.DIRECTORY)) {
      try (FileChannel file = FileChannel.open(folder.resolve(name), StandardOpenOption.WRITE)) {
        Files.delete(folder.resolve(name));
        file.truncate(0);
      } catch (IOException e) {
        LoggerFactory.getLogger(IndexFiles.class).debug("Could not empty {}", folder, e);
      }
    }
    delete(folder);
  }

  /** Does what it can: Windows keeps a file while it is mapped, and a later opening removes it. */
  private static void delete(Path folder) {
    FileUtils.deleteQuietly(folder.toFile());
  }

  /** Says why the index on disk cannot be used. */
  public static final class UnusableException extends Exception {
    private static final long serialVersionUID = 1L;

    UnusableException(String reason) {
      super(reason);
    }
  }
}
