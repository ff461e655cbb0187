package org.specqp.tools.load;

import java.util.List;
import java.util.Random;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.sparql.core.Quad;

/** Statements with every kind of term, and of score, that TDB2 stores in its own way. */
final class RandomData {
  static final String PREFIXES =
      """
      PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>
      PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      """;
  private static final List<String> VALUES =
      List.of(
          "1",
          "01",
          "-7",
          "1.50",
          "1.5",
          "1e3",
          "'true'^^xsd:boolean",
          "'5'^^xsd:int",
          "'2'^^xsd:float",
          "9223372036854775807",
          "0.12345678901234567890123",
          "'2020-02-30'^^xsd:date",
          "'2020-02-03T04:05:06Z'^^xsd:dateTime",
          "''",
          "'a'",
          "'a'@en",
          "'b'@ar--rtl",
          "'\\u00e9\\n\\U0001F600'",
          "'x'^^:type",
          "<http://example.org/\\u00e9>",
          ":" + "long".repeat(40),
          ":" + "longer".repeat(200),
          "'" + "text".repeat(100) + "'");

  private RandomData() {}

  /** Blank nodes as IRIs, of the form {@code <_:label>}, keep their labels in both databases. */
  private static String resource(Random random, int names) {
    return random.nextInt(8) == 0
        ? "<_:b" + random.nextInt(names) + ">"
        : ":n" + random.nextInt(names);
  }

  private static String triple(Random random, int names, int depth) {
    String object =
        switch (random.nextInt(depth < 2 ? 12 : 11)) {
          case 0, 1, 2 -> VALUES.get(random.nextInt(VALUES.size()));
          case 11 -> "<<( " + triple(random, names, depth + 1) + " )>>";
          default -> resource(random, names);
        };
    return resource(random, names) + " :p" + random.nextInt(3) + " " + object;
  }

  static String trig(Random random, int statements) {
    StringBuilder text = new StringBuilder(PREFIXES);
    int names = 2 + random.nextInt(statements + 1);
    for (int i = 0; i < statements; i++) {
      String triple = triple(random, names, 0);
      String reifier = "<_:r" + random.nextInt(4 * statements) + ">";
      String score = "sq:score " + random.nextInt(50) / 4.0;
      String statement =
          switch (random.nextInt(10)) {
            case 0, 1, 2, 3 -> triple + " ~ " + reifier + " {| " + score + " |}";
            case 4 -> "<< " + triple + " ~ " + reifier + " >> " + score + " ; :by :n0";
            case 5 -> resource(random, names) + " :fans " + random.nextInt(9);
            case 6 ->
                ":n0 :p0 :n1 . "
                    + reifier
                    + " rdf:subject :n0 ; rdf:predicate :p0 ; rdf:object :n1 ; "
                    + score;
            default -> triple;
          };
      text.append(
          random.nextInt(3) > 0
              ? statement + " .\n"
              : ":g" + random.nextInt(2) + " { " + statement + " }\n");
    }
    return text.toString();
  }

  static List<Quad> quads(Random random, int statements) {
    return Iter.toList(
        RDFParser.fromString(trig(random, statements), Lang.TRIG)
            .errorHandler(ErrorHandlerFactory.errorHandlerNoWarnings)
            .toDatasetGraph()
            .find());
  }
}
