package org.specqp.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.jena.dboe.DBOpEnvException;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** A plain TDB2 database that a command holds, with its lock, until it is closed. */
final class Database implements AutoCloseable {
  private static final Pattern GENERATION = Pattern.compile("Data-\\d+");

  private final Path folder;
  private final DatasetGraph data;
  private final boolean isNew;
  private final List<Path> before;
  private final @Nullable Path outermostNewFolder;

  private Database(Path folder) {
    this.folder = folder;
    this.isNew = !exists(folder);
    this.before = entries(folder);
    Path missing = null;
    for (Path path = folder.toAbsolutePath().normalize();
        path != null && Files.notExists(path);
        path = path.getParent()) {
      missing = path;
    }
    this.outermostNewFolder = missing;
    this.data = connect(folder);
  }

  /** Opens a database that is there, and never makes one. */
  static Database open(Path folder) {
    if (!exists(folder)) {
      throw new BadInputException(folder + ": " + whyNone(folder));
    }
    return new Database(folder);
  }

  /** Opens a database, or makes one in a new or empty folder. */
  static Database openOrCreate(Path folder) {
    boolean foreign = Files.isRegularFile(folder) || isTdb1(folder) || isGeneration(folder);
    if (!exists(folder) && foreign) {
      throw new BadInputException(folder + ": " + whyNone(folder));
    }
    return new Database(folder);
  }

  DatasetGraph data() {
    return data;
  }

  boolean isEmpty() {
    return data.calculateRead(() -> !data.contains(Node.ANY, Node.ANY, Node.ANY, Node.ANY));
  }

  @Override
  public void close() {
    TDBInternal.expel(data, true);
  }

  /** Closes the database, and removes it if this command made it. */
  void discardIfNew() throws IOException {
    close();
    if (!isNew) {
      return;
    }
    for (Path entry : entries(folder)) {
      if (!before.contains(entry)) {
        PathUtils.delete(entry);
      }
    }
    for (Path path = folder.toAbsolutePath().normalize();
        outermostNewFolder != null && path != null && path.startsWith(outermostNewFolder);
        path = path.getParent()) {
      if (entries(path).isEmpty()) {
        Files.deleteIfExists(path);
      }
    }
  }

  private static DatasetGraph connect(Path folder) {
    try {
      Files.createDirectories(folder.toAbsolutePath());
      return DatabaseMgr.connectDatasetGraph(folder.toAbsolutePath().toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (DBOpEnvException e) {
      if (!String.valueOf(e.getMessage()).contains("Failed to get a lock")) {
        throw e;
      }
      throw new BadInputException(
          folder
              + ": the database is locked by another process, such as a server or a load;"
              + " stop that or wait for it. "
              + e.getMessage(),
          e);
    }
  }

  private static boolean exists(Path folder) {
    return entries(folder).stream().anyMatch(Database::isGeneration);
  }

  private static boolean isGeneration(Path path) {
    return GENERATION.matcher(String.valueOf(path.getFileName())).matches()
        && Files.isDirectory(path);
  }

  private static boolean isTdb1(Path folder) {
    return Files.exists(folder.resolve("node2id.idn"));
  }

  private static String whyNone(Path folder) {
    if (Files.isRegularFile(folder)) {
      return "this is a file, but --loc names a database's folder";
    }
    if (isGeneration(folder)) {
      return "this is a part of a database; name the folder above it";
    }
    return isTdb1(folder)
        ? "this is a TDB1 database; dump it with Jena's tdbdump, and load the dump"
        : "no database here; 'specqp load' makes one";
  }

  private static List<Path> entries(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
