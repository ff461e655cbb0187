package org.specqp.cli;

import java.io.PrintStream;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.json.JsonArray;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Query;
import org.apache.jena.query.ResultSet;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetStream;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.specqp.BadInputException;

/** How the results of each form of query are written. */
enum ResultFormat {
  TEXT,
  TSV,
  CSV,
  JSON,
  XML;

  /** Runs the query, writes its results, and tells whether it found anything. */
  boolean write(Query query, QueryExec execution, PrintStream out) {
    return switch (query.queryType()) {
      case ASK -> {
        boolean found = execution.ask();
        ResultsWriter.create().lang(rowSyntax()).write(out, found);
        yield found;
      }
      case CONSTRUCT -> statements(query, execution.constructDataset(), out);
      case DESCRIBE -> statements(query, DatasetGraphFactory.wrap(execution.describe()), out);
      case CONSTRUCT_JSON -> {
        JsonArray items = execution.execJson();
        out.println(items);
        yield !items.isEmpty();
      }
      default -> rows(query, execution.select(), out);
    };
  }

  private boolean rows(Query query, RowSet rows, PrintStream out) {
    // Most errors come with the first row, and should not leave a header behind.
    boolean found = rows.hasNext();
    if (this == TEXT) {
      ResultSetFormatter.out(out, ResultSet.adapt(rows), query.getPrologue());
    } else if (this == CSV) {
      RowSet spelled =
          RowSetStream.create(rows.getResultVars(), Iter.map(rows, ResultFormat::spellTripleTerms));
      ResultsWriter.create().lang(rowSyntax()).write(out, spelled);
    } else {
      ResultsWriter.create().lang(rowSyntax()).write(out, rows);
    }
    return found;
  }

  /** Jena's CSV writer puts a question mark for a triple term. */
  private static Binding spellTripleTerms(Binding row) {
    BindingBuilder spelled = Binding.builder();
    row.forEach(
        (variable, term) ->
            spelled.add(
                variable,
                term.isTripleTerm()
                    ? NodeFactory.createLiteralString(NodeFmtLib.strNT(term))
                    : term));
    return spelled.build();
  }

  private boolean statements(Query query, DatasetGraph result, PrintStream out) {
    boolean named = result.listGraphNodes().hasNext();
    if (this == TSV || this == CSV) {
      List<Var> columns = Var.varList(List.of("subject", "predicate", "object", "graph"));
      Iterator<Binding> table = Iter.map(result.find(), quad -> row(columns, quad));
      return rows(query, RowSetStream.create(columns.subList(0, named ? 4 : 3), table), out);
    }
    if ((this == JSON || (this == XML && !named))
        && result.stream().anyMatch(quad -> quad.getObject().isTripleTerm())) {
      throw new BadInputException(
          "the result has triple terms, as annotations do, which %s cannot hold; use --results text, tsv or csv"
              .formatted(this == JSON ? "JSON-LD" : "RDF/XML"));
    }
    result.prefixes().putAll(query.getPrefixMapping());
    if (named) {
      RDFDataMgr.write(
          out, result, this == JSON ? Lang.JSONLD : this == XML ? Lang.TRIX : Lang.TRIG);
    } else {
      Graph graph = result.getDefaultGraph();
      RDFDataMgr.write(
          out, graph, this == JSON ? Lang.JSONLD : this == XML ? Lang.RDFXML : Lang.TURTLE);
    }
    return result.find().hasNext();
  }

  private static Binding row(List<Var> columns, Quad quad) {
    BindingBuilder row =
        Binding.builder()
            .add(columns.get(0), quad.getSubject())
            .add(columns.get(1), quad.getPredicate())
            .add(columns.get(2), quad.getObject());
    return (quad.isDefaultGraph() ? row : row.add(columns.get(3), quad.getGraph())).build();
  }

  private Lang rowSyntax() {
    return switch (this) {
      case TEXT -> ResultSetLang.RS_Text;
      case TSV -> ResultSetLang.RS_TSV;
      case CSV -> ResultSetLang.RS_CSV;
      case JSON -> ResultSetLang.RS_JSON;
      case XML -> ResultSetLang.RS_XML;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
