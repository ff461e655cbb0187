package org.specqp.store.words;

import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;

/** Finds the texts that a scan of a place would, without reading the others. */
public interface TextIndex {
  /**
   * Some terms, split by whether the index has their texts.
   *
   * @param others those that must be scanned
   */
  record Split(TermScope indexed, List<Node> others) {}

  Hits find(WordQuery query, TermScope place, GraphTexts graph);

  /** Splits a set that never changes. The result is kept for as long as that very set lives. */
  Split split(Set<Node> terms);
}
