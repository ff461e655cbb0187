/** The benchmark commands, and how they take times. */
@NullMarked
package org.specqp.benchmarks;

import org.jspecify.annotations.NullMarked;
