package org.specqp.store.words;

import org.apache.jena.graph.Node;

/** A term that fits some words, by its best text. */
public record Fitting(String words, Node term, String text, double fit) {}
