package org.specqp.tools.load;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.dboe.DBOpEnvException;
import org.apache.jena.dboe.base.file.ProcessFileLock;
import org.apache.jena.dboe.sys.Names;
import org.slf4j.LoggerFactory;
import org.specqp.BadInputException;

/**
 * A new database under construction, inside the folder that it is meant for and under that folder's
 * lock. Jena does not look at it until one rename makes it the database.
 */
final class Staging implements AutoCloseable {
  static final String NAME = "specqp-load.tmp";
  static final String STORAGE = "Data-0001";

  private final Path folder;
  private final List<Path> madeFolders = new ArrayList<>();
  private final ProcessFileLock lock;
  private boolean published;

  Staging(DatabaseFolder target) throws IOException {
    folder = target.path().toAbsolutePath().normalize();
    for (Path path = folder; path != null && Files.notExists(path); path = path.getParent()) {
      madeFolders.add(path);
    }
    Files.createDirectories(folder);
    lock = target.lock();
    if (lock.isLockedHere()) {
      throw new BadInputException(target.locked());
    }
    try {
      lock.lockEx();
    } catch (DBOpEnvException e) {
      if (e.getCause() instanceof IOException failure) {
        close();
        throw failure;
      }
      ProcessFileLock.release(lock);
      throw new BadInputException(target.locked(), e);
    }
    if (target.exists()) {
      ProcessFileLock.release(lock);
      throw new BadInputException(target.path() + ": another load has just made a database here");
    }
  }

  /** Returns the folder of the database, which is empty now whatever an earlier load left. */
  Path begin() throws IOException {
    clear(folder);
    return Files.createDirectory(folder.resolve(NAME));
  }

  /** Removes what an interrupted load left. The caller holds the lock. */
  static void clear(Path folder) throws IOException {
    if (Files.exists(folder.resolve(NAME))) {
      PathUtils.deleteDirectory(folder.resolve(NAME));
    }
  }

  /** Makes the closed database the folder's own. */
  void publish() throws IOException {
    Path staged = folder.resolve(NAME);
    force(staged.resolve(STORAGE));
    for (Path file : new DatabaseFolder(staged).entries()) {
      String name = String.valueOf(file.getFileName());
      if (!List.of(STORAGE, DatabaseLoad.SETTINGS, Names.TDB_LOCK_FILE).contains(name)) {
        Files.move(file, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      }
    }
    // The index holds its settings too, so a database that lacks their copy is whole.
    Files.deleteIfExists(folder.resolve(DatabaseLoad.SETTINGS));
    Files.move(staged.resolve(STORAGE), folder.resolve(STORAGE), StandardCopyOption.ATOMIC_MOVE);
    published = true;
    Files.move(staged.resolve(DatabaseLoad.SETTINGS), folder.resolve(DatabaseLoad.SETTINGS));
    force(folder);
  }

  static void force(Path directory) {
    try (FileChannel entries = FileChannel.open(directory)) {
      entries.force(true);
    } catch (IOException e) {
      LoggerFactory.getLogger(Staging.class).debug("Windows cannot sync a folder", e);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      FileUtils.deleteQuietly(folder.resolve(NAME).toFile());
      if (!published) {
        FileUtils.deleteQuietly(lock.getPath().toFile());
      }
    } finally {
      ProcessFileLock.release(lock);
    }
    for (Path path : published ? List.<Path>of() : madeFolders) {
      if (PathUtils.isEmptyDirectory(path)) {
        Files.delete(path);
      }
    }
  }
}
