package org.specqp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.specqp.oracle.Queries.describing;
import static org.specqp.oracle.Queries.lines;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.util.Context;
import org.specqp.oracle.Backend;
import org.specqp.oracle.Composer;
import org.specqp.oracle.Composer.Twin;
import org.specqp.oracle.Datasets;
import org.specqp.oracle.Generator;
import org.specqp.oracle.NaiveSparql;
import org.specqp.oracle.Options;
import org.specqp.oracle.Queries;
import org.specqp.oracle.Syntax;
import org.specqp.oracle.World;

/** A query means what it would if its ranked patterns were a table of all their answers. */
class RandomCompositionTest {
  @Property(seed = "21")
  void aRankedGroupActsAsATableOfItsAnswers(@ForAll Random random) {
    Generator generator = Generator.withRoundNumbers(random);
    World world = generator.world(Generator.GRAPHS);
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
