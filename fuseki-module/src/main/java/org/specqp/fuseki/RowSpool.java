package org.specqp.fuseki;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.io.output.ProxyOutputStream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.riot.thrift.ThriftRDF;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a whole result until it is sent: the first rows in memory, any more in a temporary file.
 */
final class RowSpool implements AutoCloseable {
  private static final int ROWS_IN_MEMORY = 10_000;

  private final ResultBudget budget;
  private @Nullable FileChannel file;

  RowSpool(ResultBudget budget) {
    this.budget = budget;
  }

  /** Reads the rows to their end, and returns them again. They last until {@link #close}. */
  RowSet drain(RowSet rows) {
    List<Binding> first = new ArrayList<>();
    while (first.size() < ROWS_IN_MEMORY && rows.hasNext()) {
      Binding row = rows.next();
      row.forEach((variable, term) -> budget.spend(term));
      first.add(row);
    }
    Iterator<Binding> all = first.iterator();
    return RowSetStream.create(
        rows.getResultVars(), rows.hasNext() ? Iter.concat(all, spill(rows)) : all);
  }

  private Iterator<Binding> spill(RowSet rows) {
    try {
      file =
          FileChannel.open(Files.createTempFile("specqp-rows", null), READ, WRITE, DELETE_ON_CLOSE);
      OutputStream out =
          new BufferedOutputStream(
              new ProxyOutputStream(Channels.newOutputStream(file)) {
                @Override
                protected void beforeWrite(int bytes) {
                  budget.spend(bytes);
                }
              });
      ThriftRDF.writeRowSet(out, rows);
      out.flush();
      return ThriftRDF.readRowSet(
          new BufferedInputStream(Channels.newInputStream(file.position(0))));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot hold a large result in a temporary file", e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
