package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Datasets.assertIndexed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.ResultSetFactory;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.exec.RowSetRewindable;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.jena.sparql.resultset.RDFInput;
import org.apache.jena.sparql.resultset.ResultsCompare;
import org.apache.jena.sparql.syntax.ElementFilter;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.ExprUtils;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.tdb2.DatabaseMgr;
import org.apache.jena.update.UpdateException;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.update.UpdateRequest;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.specqp.oracle.Datasets;
import org.specqp.query.engine.RankedQueryEngineFactory;

/**
 * Every W3C evaluation test has the same outcome on an indexed dataset as on stock TDB2. A query
 * also has it when a score elsewhere in it makes our planner take it.
 */
@Tag("ci")
class W3cSuitesTest {
  private static final String MANIFEST =
      "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
  private static final String QUERY = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#";
  private static final String UPDATE = "http://www.w3.org/2009/sparql/tests/test-update#";
  private static final List<String> TYPES =
      List.of("QueryEvaluationTest", "UpdateEvaluationTest", "CSVResultFormatTest");

  @TestFactory
  Stream<DynamicTest> sameOutcome() throws IOException {
    Path suites = Path.of(System.getProperty("specqp.root"), "../shared/w3c").normalize();
    List<Resource> tests = new ArrayList<>();
    try (Stream<Path> files = Files.walk(suites)) {
      for (Path file : files.filter(path -> path.endsWith("manifest.ttl")).sorted().toList()) {
        Model manifest = RDFParser.source(file).toModel();
        for (String type : TYPES) {
          Resource kind = manifest.createResource(MANIFEST + type);
          tests.addAll(manifest.listSubjectsWithProperty(RDF.type, kind).toList());
        }
      }
    }
    assertThat(tests).hasSizeGreaterThan(500);
    return tests.stream()
        .map(test -> DynamicTest.dynamicTest(test.toString(), () -> compare(test)));
  }

  private static void compare(Resource test) {
    Resource action = values(test, MANIFEST + "action").get(0).asResource();
    List<RDFNode> requests = values(action, UPDATE + "request");
    List<Quad> quads = data(action, requests.isEmpty() ? QUERY : UPDATE);
    DatasetGraph stock = DatabaseMgr.createDatasetGraph();
    DatasetGraph ranked = SpecQP.wrap(DatabaseMgr.createDatasetGraph(), Settings.defaults());
    Function<DatasetGraph, Object> run;
    Query query = requests.isEmpty() ? query(test) : null;
    if (query != null) {
      Stream.concat(query.getGraphURIs().stream(), query.getNamedGraphURIs().stream())
          .forEach(name -> read(name, NodeFactory.createURI(name), quads));
      run = dataset -> dataset.calculateRead(() -> answer(dataset, query));
    } else {
      UpdateRequest request = UpdateFactory.read(requests.get(0).toString());
      run = dataset -> changed(dataset, request);
    }
    // In manifest order, which varies, stock TDB2 sometimes loses a triple in COPY and MOVE.
    quads.sort(Comparator.comparing(quad -> quad.getGraph().toString()));
    Datasets.add(stock, quads);
    Datasets.add(ranked, quads);
    Object expected = run.apply(stock);
    Object actual = run.apply(ranked);
    assertThat(isSame(expected, actual)).as("%s is like %s", actual, expected).isTrue();
    assertIndexed(ranked);
    if (query != null) {
      DatasetGraph memory = DatasetGraphFactory.createTxnMem();
      Datasets.add(memory, quads);
      comparePlanned(test, stock, ranked);
      comparePlanned(test, memory, memory);
    }
  }

  /** Jena's optimiser gets a few tests wrong, and then the suite's own result decides. */
  private static void comparePlanned(Resource test, DatasetGraph stock, DatasetGraph ranked) {
    Query query = query(test);
    Query scored = query(test);
    ElementGroup where = new ElementGroup();
    where.addElement(scored.getQueryPattern());
    where.addElement(
        new ElementFilter(
            ExprUtils.parse(
                "true || EXISTS { [] <urn:none> [] FILTER(<" + SQ.SCORE + ">() > 0) }")));
    scored.setQueryPattern(where);
    assertThat(QueryEngineRegistry.findFactory(scored, ranked, new Context()))
        .isInstanceOf(RankedQueryEngineFactory.class);
    Object expected = stock.calculateRead(() -> answer(stock, query));
    Object actual = ranked.calculateRead(() -> answer(ranked, scored));
    if (expected instanceof RowSetRewindable left && actual instanceof RowSetRewindable right) {
      assertThat(hasRows(query, left, right) || hasRows(query, result(test), right))
          .as(() -> query + " gave " + rowsOf(right))
          .isTrue();
    } else {
      assertThat(isSame(expected, actual)).as("%s is like %s", actual, expected).isTrue();
    }
  }

  private static boolean hasRows(Query query, RowSet expected, RowSetRewindable actual) {
    actual.reset();
    return query.hasOrderBy()
        ? ResultsCompare.equalsByTermAndOrder(expected, actual)
        : ResultsCompare.equalsByTerm(expected, actual);
  }

  private static List<Binding> rowsOf(RowSetRewindable rows) {
    rows.reset();
    return rows.stream().toList();
  }

  private static Query query(Resource test) {
    Resource action = values(test, MANIFEST + "action").get(0).asResource();
    return QueryFactory.read(values(action, QUERY + "query").get(0).toString());
  }

  private static RowSet result(Resource test) {
    String file = values(test, MANIFEST + "result").get(0).toString();
    return RowSet.adapt(
        file.endsWith(".ttl")
            ? RDFInput.fromRDF(RDFParser.source(file).toModel())
            : ResultSetFactory.load(file));
  }

  private static List<Quad> data(Resource action, String vocabulary) {
    List<Quad> quads = new ArrayList<>();
    values(action, vocabulary + "data")
        .forEach(file -> read(file.toString(), Quad.defaultGraphIRI, quads));
    for (RDFNode graph : values(action, vocabulary + "graphData")) {
      RDFNode file = graph.isAnon() ? values(graph.asResource(), UPDATE + "graph").get(0) : graph;
      RDFNode name =
          graph.isAnon() ? graph.asResource().getProperty(RDFS.label).getObject() : graph;
      read(file.toString(), NodeFactory.createURI(name.toString()), quads);
    }
    return quads;
  }

  private static void read(String file, Node graph, List<Quad> quads) {
    assertThat(file).startsWith("file:");
    // In the file's order, so that the nodes get the same ids in every run.
    StreamRDF collector =
        new StreamRDFBase() {
          @Override
          public void triple(Triple triple) {
            quads.add(Quad.create(graph, triple));
          }

          @Override
          public void quad(Quad quad) {
            quads.add(quad.isDefaultGraph() ? Quad.create(graph, quad.asTriple()) : quad);
          }
        };
    try {
      RDFParser.source(file)
          .errorHandler(ErrorHandlerFactory.errorHandlerNoLogging)
          .parse(collector);
    } catch (RiotException e) {
      Assumptions.abort("Jena cannot parse " + file + " for any dataset: " + e);
    }
  }

  private static List<RDFNode> values(Resource subject, String property) {
    Model model = subject.getModel();
    return model.listObjectsOfProperty(subject, model.createProperty(property)).toList();
  }

  private static Object answer(DatasetGraph dataset, Query query) {
    try (QueryExec execution = QueryExec.dataset(dataset).query(query).build()) {
      return switch (query.queryType()) {
        case SELECT -> execution.select().rewindable();
        case ASK -> execution.ask();
        default -> execution.construct();
      };
    }
  }

  private static Object changed(DatasetGraph dataset, UpdateRequest request) {
    try {
      dataset.executeWrite(() -> UpdateExec.dataset(dataset).update(request).execute());
    } catch (UpdateException refused) {
      return refused.toString();
    }
    DatasetGraph copy = DatasetGraphFactory.createTxnMem();
    Datasets.add(copy, Datasets.quads(dataset));
    return copy;
  }

  private static boolean isSame(Object expected, Object actual) {
    if (expected instanceof RowSet left && actual instanceof RowSet right) {
      return ResultsCompare.equalsByTermAndOrder(left, right);
    } else if (expected instanceof Graph left && actual instanceof Graph right) {
      return IsoMatcher.isomorphic(left, right);
    } else if (expected instanceof DatasetGraph left && actual instanceof DatasetGraph right) {
      return IsoMatcher.isomorphic(left, right);
    }
    return expected.equals(actual);
  }
}
