package org.specqp.cli;

import java.nio.file.Path;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.host.Maintenance;

/** A plain TDB2 database that a command holds, with its lock, until it is closed. */
record Database(DatasetGraph data) implements AutoCloseable {
  /** Opens a database that is there, and never makes one. */
  static Database open(Path folder) {
    return new Database(Maintenance.openDatabase(folder));
  }

  boolean isEmpty() {
    return data.calculateRead(() -> !data.contains(Node.ANY, Node.ANY, Node.ANY, Node.ANY));
  }

  @Override
  public void close() {
    TDBInternal.expel(data, true);
  }
}
