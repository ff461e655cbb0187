/** Tables, charts and averages. */
@NullMarked
package org.specqp.benchmarks.report;

import org.jspecify.annotations.NullMarked;
