package org.specqp.tools.foreign;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.ForeignText;

/** A Horn rule as its miner wrote it: atoms of three names, of which some are variables. */
final class Clause {
  private final ForeignText.Vocabulary vocabulary;
  private final Predicate<String> isVariable;
  private final Place place;
  private final List<String> variables = new ArrayList<>();

  Clause(ForeignText.Vocabulary vocabulary, Predicate<String> isVariable, Place place) {
    this.vocabulary = vocabulary;
    this.isVariable = isVariable;
    this.place = place;
  }

  /**
   * The first three names are the head's subject, predicate and object, and the rest the body's.
   */
  void write(List<String> names, BigDecimal weight, RuleWriter rules) throws IOException {
    List<Triple> atoms = new ArrayList<>();
    for (int i = 0; i < names.size(); i += 3) {
      Node subject = term(names.get(i), name -> vocabulary.subject(name, place));
      Node predicate = vocabulary.predicate(names.get(i + 1), place);
      atoms.add(
          Triple.create(
              subject,
              predicate,
              term(names.get(i + 2), name -> vocabulary.object(name, predicate, place))));
    }
    rules.clause(atoms.get(0), atoms.subList(1, atoms.size()), weight);
  }

  private Node term(String name, Function<String, Node> constant) {
    if (!isVariable.test(name)) {
      return constant.apply(name);
    }
    if (!variables.contains(name)) {
      variables.add(name);
    }
    return Var.alloc("v" + variables.indexOf(name));
  }
}
