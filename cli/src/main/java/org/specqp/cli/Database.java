package org.specqp.cli;

import java.nio.file.Path;
import java.util.Objects;
import org.apache.jena.dboe.DBOpEnvException;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.BadInputException;
import org.specqp.host.DatabaseDisk;
import org.specqp.host.Maintenance;

/** A plain TDB2 database that a command holds, with its lock, until it is closed. */
record Database(DatasetGraph data) implements AutoCloseable {
  /** Opens a database that is there, and never makes one. */
  static Database open(Path folder) {
    return new Database(Maintenance.openDatabase(folder));
  }

  /** If the database is locked, also says how a server would do the command's work. */
  static Database open(Path folder, String whileServed) {
    try {
      return open(folder);
    } catch (BadInputException e) {
      if (e.getCause() instanceof DBOpEnvException) {
        throw new BadInputException(
            e.getMessage() + "\nA server that was started with " + whileServed, e);
      }
      throw e;
    }
  }

  DatabaseDisk disk() {
    return Objects.requireNonNull(DatabaseDisk.of(data));
  }

  boolean isEmpty() {
    return data.calculateRead(() -> !data.contains(Node.ANY, Node.ANY, Node.ANY, Node.ANY));
  }

  @Override
  public void close() {
    TDBInternal.expel(data, true);
  }
}
