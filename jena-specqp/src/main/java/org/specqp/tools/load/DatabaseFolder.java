package org.specqp.tools.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.jena.dboe.DBOpEnvException;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.dboe.base.file.ProcessFileLock;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.DatabaseConnection;
import org.apache.jena.tdb2.sys.StoreConnection;
import org.specqp.BadInputException;

/** The folder that a user names as a TDB2 database. */
public record DatabaseFolder(Path path) {
  private static final Pattern GENERATION = Pattern.compile("Data-\\d+");
  private static final Pattern SETTINGS = Pattern.compile("specqp-.*\\.ttl|tdb\\.cfg|.*\\.opt");

  /** Tells whether there is a database. */
  public boolean exists() {
    return entries().stream().anyMatch(DatabaseFolder::isGeneration);
  }

  /** Connects to the database that is there, and never makes one. */
  public DatasetGraph open() {
    if (!exists()) {
      throw new BadInputException(path + ": " + whyNone());
    }
    return connect();
  }

  DatasetGraph connect() {
    try {
      return DatabaseMgr.connectDatasetGraph(path.toAbsolutePath().toString());
    } catch (DBOpEnvException e) {
      if (!String.valueOf(e.getMessage()).contains("Failed to get a lock")) {
        throw e;
      }
      throw new BadInputException(locked() + ". " + e.getMessage(), e);
    }
  }

  String locked() {
    return path
        + ": the database is locked by another process, such as a server or a load; stop that or"
        + " wait for it";
  }

  /** Returns the lock that Jena takes on the database, which makes its file. */
  ProcessFileLock lock() {
    return DatabaseConnection.lockForLocation(Location.create(path.toAbsolutePath()));
  }

  /** Refuses a place where a new database would be a mistake. */
  void requireRoomForOne() {
    if (Files.isRegularFile(path) || isTdb1() || isGeneration(path)) {
      throw new BadInputException(path + ": " + whyNone());
    }
  }

  private static boolean isGeneration(Path folder) {
    return GENERATION.matcher(String.valueOf(folder.getFileName())).matches()
        && Files.isDirectory(folder);
  }

  /** Returns the number in a name such as Data-0001. */
  static int number(Path storage) {
    return Integer.parseInt(String.valueOf(storage.getFileName()).replaceAll("\\D", ""));
  }

  /** Returns the storages that earlier compactions have left, which Jena never reads again. */
  List<Path> storagesBefore(Path current) {
    return entries().stream()
        .filter(entry -> isGeneration(entry) && number(entry) < number(current))
        // One that is open still has readers, and the compaction that replaced it deletes it.
        .filter(entry -> !StoreConnection.isSetup(Location.create(entry)))
        .toList();
  }

  /** Copies the saved rules and settings, and the files that configure TDB2, and syncs them. */
  static void copySettings(Path from, Path to) throws IOException {
    for (Path file : new DatabaseFolder(from).entries()) {
      String name = String.valueOf(file.getFileName());
      if (SETTINGS.matcher(name).matches() && Files.isRegularFile(file)) {
        Path copy = Files.copy(file, to.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        Staging.force(copy);
      }
    }
  }

  private boolean isTdb1() {
    return Files.exists(path.resolve("node2id.idn"));
  }

  private String whyNone() {
    if (Files.isRegularFile(path)) {
      return "this is a file, but --loc names a database's folder";
    }
    if (isGeneration(path)) {
      return "this is a part of a database; name the folder above it";
    }
    if (Files.exists(path.resolve(Staging.NAME))) {
      return "no database here yet, since a load or a backup is running or was interrupted; run it again";
    }
    return isTdb1()
        ? "this is a TDB1 database; dump it with Jena's tdbdump, and load the dump"
        : "no database here; 'specqp load' makes one";
  }

  List<Path> entries() {
    if (!Files.isDirectory(path)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
