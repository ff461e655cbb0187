/** The clauses that applications put around a ranked group, in SPARQL and in SQL. */
@NullMarked
package org.specqp.benchmarks.forms;

import org.jspecify.annotations.NullMarked;
