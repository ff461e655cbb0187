package org.specqp.rules;

import java.util.List;
import org.apache.jena.graph.Triple;

/**
 * One way to match a pattern: as written, or as some rules rewrite it.
 *
 * @param parts one pattern, or the several of a chain
 * @param rules the best way there, in the order applied; empty for the pattern itself
 */
public record Alternative(List<Triple> parts, double weight, List<Rule> rules) {}
