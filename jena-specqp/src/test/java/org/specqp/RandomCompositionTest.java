package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.lines;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Composer;
import org.specqp.oracle.Composer.Twin;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.NaiveSparql;
import org.specqp.oracle.OddLiterals;
import org.specqp.oracle.Options;
import org.specqp.oracle.PlainReads;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Scoring;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/** A query means what it would if its ranked patterns were a table of all their answers. */
class RandomCompositionTest {
  @Property(seed = "21")
  void aRankedGroupActsAsATableOfItsAnswers(@ForAll Random random) {
    Generator generator = Generator.withRoundNumbers(random);
    World world = OddLiterals.addTo(generator.world(Generator.GRAPHS), generator);
    Backend backend = generator.pick(List.of(Backend.values()));
    DatasetGraph ranked = world.openOn(backend);
    DatasetGraph plain = DatasetGraphFactory.createTxnMem();
    Datasets.add(plain, world.quads());
    for (int done = 0; done < 15; ) {
      Options options =
          new Options(
              random.nextInt(3),
              random.nextInt(4) > 0,
              generator.pick(List.of(1.0, 1.0, 0.5, 0.0)),
              generator.pick(List.of(0, 0, 1, 2)));
      Composer composer = new Composer(generator, world, options);
      Twin query = composer.query();
      List<String> all = expected(query, composer, plain);
      Mode mode = generator.pick(List.of(Mode.EXACT, Mode.EXACT, Mode.EXACT, Mode.TRINIT));
      int limit = 1 + random.nextInt(12);
      int offset = generator.pick(List.of(0, 0, 3));
      if (all != null) {
        done++;
        describing(
            () ->
                "%s OFFSET %d LIMIT %d%n%s %s %s%n%s"
                    .formatted(query.ranked(), offset, limit, backend, mode, options, world),
            () -> compare(ranked, all, query.ranked(), offset, limit, options.context(mode)));
      }
    }
  }

  /** Every score is 0 here, so stock Jena has the same to do with {@code 0e0} in its place. */
  @Tag("slow")
  @Property(seed = "22", tries = 8)
  void thePlainPartsReadAboutAsFewTriplesAsInStockJena(@ForAll Random random) {
    Generator generator = Generator.withRoundNumbers(random);
    World world = sparseWorld(generator, random);
    DatasetGraph ranked = world.openOn(Backend.BUILT_INDEX);
    DatasetGraph plain = DatasetGraphFactory.createTxnMem();
    Datasets.add(plain, world.quads());
    Options options = new Options(0, false, 1, 0);
    for (int done = 0; done < 40; ) {
      Composer composer = new Composer(generator, world, options);
      Twin query = composer.query();
      List<String> all = expected(query, composer, plain);
      PlainReads stock = all == null ? null : inStockJena(ranked, query.ranked());
      if (stock != null) {
        done++;
        // A race may cost a few times its winner, and a part that is held is read whole.
        long most = 3 * stock.triples() + 3L * world.quads().size();
        describing(
            () -> "%s%nstock reads %d".formatted(query.ranked(), stock.triples()),
            () -> {
              PlainReads ours =
                  PlainReads.of(ranked, query.ranked(), options.context(Mode.EXACT), 20 * most);
              assertThat(ours.triples()).isLessThanOrEqualTo(most);
              assertThat(sorted(ours.lines())).isEqualTo(sorted(all));
            });
      }
    }
  }

  /**
   * Returns null where stock Jena fails, as its hash join does if closed unread, or takes very
   * long.
   */
  private static PlainReads inStockJena(DatasetGraph dataset, String query) {
    long most = 50_000;
    try {
      PlainReads reads =
          PlainReads.of(dataset, query.replace("sq:score()", "(0e0)"), new Context(), most);
      return reads.triples() > most ? null : reads;
    } catch (RuntimeException defect) {
      return null;
    }
  }

  /**
   * Its predicates have many triples, and its entities few, so that a scan and a look-up differ.
   */
  private static World sparseWorld(Generator generator, Random random) {
    Supplier<Node> entity =
        () -> generator.oneIn(6) ? generator.entity() : Syntax.iri("e" + random.nextInt(50));
    List<Quad> quads = new ArrayList<>();
    for (Node graph : Generator.GRAPHS) {
      for (int left = Quad.isDefaultGraph(graph) ? 200 : 40; left > 0; left--) {
        quads.add(Quad.create(graph, entity.get(), generator.predicate(), entity.get()));
      }
    }
    return new World(quads, List.of(), new Scoring(List.of(Scoring.SCORE), null, 0));
  }

  /**
   * Returns null for a query that SPARQL's rules of scope forbid, or that has too many rows to try.
   */
  private static List<String> expected(Twin twin, Composer composer, DatasetGraph plain) {
    try {
      QueryFactory.create(Syntax.PREFIXES + twin.ranked());
      Query query = QueryFactory.create(Syntax.PREFIXES + twin.table());
      return NaiveSparql.rows(query, plain, composer::table).stream()
          .map(
              row ->
                  query.getProjectVars().stream()
                      .map(column -> Queries.brief(row.get(column)))
                      .collect(Collectors.joining(" ")))
          .toList();
    } catch (QueryParseException e) {
      assertThat(e).hasStackTraceContaining("SyntaxVarScope");
      return null;
    } catch (NaiveSparql.TooLarge e) {
      return null;
    }
  }

  private static void compare(
      DatasetGraph ranked, List<String> all, String query, int offset, int limit, Context context) {
    List<String> expected = all.stream().skip(offset).limit(limit).toList();
    List<String> actual = lines(ranked, query + " OFFSET " + offset + " LIMIT " + limit, context);
    List<String> whole = sorted(lines(ranked, query, context));
    assertThat(whole).isEqualTo(sorted(all));
    Query parsed = QueryFactory.create(Syntax.PREFIXES + query);
    if (parsed.hasOrderBy() && parsed.getOrderBy().size() > 1) {
      assertThat(actual).isEqualTo(expected);
      return;
    }
    if (parsed.hasOrderBy()) {
      assertThat(scores(actual)).isEqualTo(scores(expected));
    }
    assertThat(actual).hasSameSizeAs(expected);
    List<String> unused = new ArrayList<>(all);
    actual.forEach(row -> assertThat(unused.remove(row)).as("%s is a result", row).isTrue());
  }

  private static List<String> sorted(List<String> lines) {
    return lines.stream().sorted().toList();
  }

  private static List<String> scores(List<String> lines) {
    return lines.stream().map(line -> line.split(" ")[0]).toList();
  }
}
