package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.jena.atlas.io.AWriter;
import org.apache.jena.atlas.io.StringWriterI;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFormatter;
import org.apache.jena.riot.out.NodeFormatterNT;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.sparql.core.Quad;
import org.specqp.BadInputException;
import org.specqp.kafka.jena.PatchRows;

/** Reads and writes changes as the text of an RDF Patch. */
final class Patches {
  static final ErrorHandler ERRORS_ONLY = ErrorHandlerFactory.errorHandlerExceptionOnError();

  /** Writes a blank node in the one form whose label every patch reader keeps. */
  private static final NodeFormatter TERMS =
      new NodeFormatterNT() {
        @Override
        public void formatBNode(AWriter out, String label) {
          formatURI(out, "_:" + label);
        }
      };

  private Patches() {}

  /** Passes on a patch's changes. Its own transactions only decide which of them count. */
  static void read(InputStream in, Consumer<Change> changes) {
    PatchRows rows = new PatchRows(in, ERRORS_ONLY);
    List<Change> uncommitted = new ArrayList<>();
    boolean inTransaction = false;
    for (PatchRows.Row row = rows.next(); row != null; row = rows.next()) {
      switch (row.code()) {
        case "H", "Z" -> {}
        case "TX", "TB" -> inTransaction = true;
        case "TC", "TA" -> {
          if (row.code().equals("TC")) {
            uncommitted.forEach(changes);
          } else if (!inTransaction) {
            throw error(row, "TA has no TX before it");
          }
          uncommitted.clear();
          inTransaction = false;
        }
        default -> {
          if (inTransaction) {
            uncommitted.add(change(row));
          } else {
            changes.accept(change(row));
          }
        }
      }
    }
    if (inTransaction) {
      throw new BadInputException("the patch's TX has no TC; a record must hold both or neither");
    }
  }

  private static Change change(PatchRows.Row row) {
    List<Node> terms = row.terms();
    int size = terms.size();
    String code = row.code();
    if ((code.equals("A") || code.equals("D")) && (size == 3 || size == 4)) {
      Triple triple = Triple.create(terms.get(0), terms.get(1), terms.get(2));
      return Change.of(code.equals("A"), size == 4 ? terms.get(3) : null, triple);
    } else if (code.equals("PA") && (size == 2 || size == 3)) {
      return new Change.Prefix(text(row, 0), text(row, 1));
    } else if (code.equals("PD") && (size == 1 || size == 2)) {
      return new Change.Prefix(text(row, 0), null);
    }
    throw error(row, "RDF Patch has no row %s with %d terms".formatted(code, size));
  }

  private static String text(PatchRows.Row row, int column) {
    Node term = row.terms().get(column);
    if (!term.isURI() && !term.isLiteral()) {
      throw error(row, "a prefix and its IRI are strings");
    }
    return term.isURI() ? term.getURI() : term.getLiteralLexicalForm();
  }

  private static BadInputException error(PatchRows.Row row, String problem) {
    return new BadInputException("line " + row.line() + ": " + problem);
  }

  /** Returns one row, with its line break. */
  static byte[] write(Change change) {
    StringWriterI out = new StringWriterI();
    if (change instanceof Change.Data data) {
      Quad quad = data.quad();
      out.print(data.added() ? "A" : "D");
      write(out, quad.getSubject(), quad.getPredicate(), quad.getObject());
      if (!quad.isDefaultGraph()) {
        write(out, quad.getGraph());
      }
    } else if (change instanceof Change.Prefix prefix) {
      out.print(prefix.iri() == null ? "PD" : "PA");
      write(out, NodeFactory.createLiteralString(prefix.name()));
      if (prefix.iri() != null) {
        write(out, NodeFactory.createLiteralString(prefix.iri()));
      }
    }
    out.print(" .\n");
    return out.toString().getBytes(UTF_8);
  }

  private static void write(AWriter out, Node... terms) {
    for (Node term : terms) {
      out.print(' ');
      TERMS.format(out, term);
    }
  }
}
