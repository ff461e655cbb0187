/** Searches for known items by some of their words, with Lucene and jena-text as rivals. */
@NullMarked
package org.specqp.benchmarks.words;

import org.jspecify.annotations.NullMarked;
