package org.specqp.oracle;

import java.util.List;

/** Random clauses that have no ranked group in them, for the {@link Composer}. */
record PlainClauses(Generator generator) {
  String simpleElement() {
    String path = Syntax.text(generator.predicate());
    return pick(
        "FILTER(" + variable() + " = " + entity() + ")",
        "FILTER(" + variable() + " != " + entity() + ")",
        "FILTER(" + variable() + " = " + variable() + ")",
        "FILTER(sameTerm(" + variable() + ", " + variable() + "))",
        "FILTER(" + variable() + " IN (" + entity() + ", :unknown, 7.0))",
        "FILTER(" + variable() + " = " + entity() + " || !BOUND(?x))",
        "FILTER(!BOUND(" + variable() + "))",
        "{ ?a "
            + path
            + " ?x FILTER(?a = "
            + entity()
            + " || ?x = "
            + pick(entity(), OddLiterals.text(generator))
            + ") }",
        "FILTER("
            + pick("?b = #", "# = ?x", "sameTerm(?b, #)", "?x IN (#, ?a)")
                .replace("#", OddLiterals.text(generator))
            + ")",
        pick("", "OPTIONAL ")
            + "{ ?y "
            + path
            + " ?z FILTER("
            + pick("?y", "?z")
            + " = "
            + pick(variable(), entity(), OddLiterals.text(generator))
            + ") }",
        "{ ?y " + path + " ?z } FILTER(" + pick("?y", "?z") + " = " + variable() + ")",
        unstable(),
        "FILTER(" + variable() + pick(" >= 6", " < 7", " != 7") + ")",
        "OPTIONAL { "
            + edge()
            + " }"
            + pick("", " FILTER(BOUND(?x))", " FILTER(!isIRI(?x))", " FILTER(COALESCE(?x, 1) = 1)"),
        pick(
            "VALUES ?d { 2 }",
            "VALUES ?d { -1 }",
            "VALUES ?d { 1 -1 }",
            "VALUES ?d { 1 UNDEF }",
            "{ BIND(0.5 AS ?d) }"),
        "{ ?a "
            + path
            + " ?n FILTER(?n "
            + pick(">= 6", "< 7 && 5 <= ?n", "= 7", "> '2020-03-02'^^xsd:date")
            + ") }",
        "BIND("
            + pick(variable(), entity(), "COALESCE(?b, :none)")
            + " AS ?"
            + pick("x", "d", "e")
            + ")",
        values(),
        values(),
        "?a " + path + "/" + path + " ?x .",
        "?a " + path + pick("+ ", "* ", "? ") + pick(variable(), entity()) + " .");
  }

  /** Only how many different values it has may show in a result. */
  String unstable() {
    return "BIND("
        + pick("BNODE()", "UUID()", "<http://jena.apache.org/ARQ/function#struuid>()")
        + " AS ?u)";
  }

  String values() {
    return generator.oneIn(2)
        ? "VALUES " + variable() + " { " + entity() + " " + entity() + " :unknown }"
        : "VALUES (?a ?b) { (%s UNDEF) (%s %s) (UNDEF %s) }"
            .formatted(entity(), entity(), entity(), entity());
  }

  String edge() {
    return variable()
        + " "
        + Syntax.text(generator.predicate())
        + " "
        + pick("?x", "?x", "?b", entity());
  }

  private String variable() {
    return pick("?a", "?a", "?a", "?b", "?b", "?c", "?x");
  }

  private String entity() {
    return Syntax.text(generator.entity());
  }

  private String pick(String... choices) {
    return generator.pick(List.of(choices));
  }
}
