package org.specqp.oracle;

import java.util.List;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;

/** Data, rules and score settings: all that a ranked dataset is made from. */
public record World(List<Quad> quads, List<Rule> rules, Scoring scoring) {
  public DatasetGraph openOn(Backend backend) {
    return backend.open(quads, Rule.turtle(rules), scoring.settings());
  }

  @Override
  public String toString() {
    String data = quads.size() > 1000 ? quads.size() + " quads\n" : Syntax.data(quads);
    return data + Rule.turtle(rules) + scoring;
  }
}
