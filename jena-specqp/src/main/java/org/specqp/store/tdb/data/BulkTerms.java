package org.specqp.store.tdb.data;

import org.apache.jena.dboe.base.file.BinaryDataFile;
import org.apache.jena.graph.Node;
import org.specqp.jena.NodeFileReader;
import org.specqp.store.Terms;

/** Reads very many terms, each once or twice in a row, past TDB2's cache. Not thread-safe. */
final class BulkTerms implements Terms {
  private final Terms table;
  private final NodeFileReader file;
  private long lastId = ANY;
  private Node last = Node.ANY;

  BulkTerms(Terms table, BinaryDataFile file) {
    this.table = table;
    this.file = new NodeFileReader(file);
  }

  @Override
  public long id(Node term) {
    return table.id(term);
  }

  @Override
  public Node node(long id) {
    if (id != lastId) {
      last = id < 0 ? table.node(id) : file.read(id);
      lastId = id;
    }
    return last;
  }

  @Override
  public boolean isLiteral(long id) {
    return id < 0 || file.isLiteral(id);
  }

  @Override
  public boolean isTripleTerm(long id) {
    return id >= 0 && file.isTripleTerm(id);
  }
}
