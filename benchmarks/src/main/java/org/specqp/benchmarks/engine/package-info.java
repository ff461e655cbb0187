/** The systems that are compared, and the databases that they run on. */
@NullMarked
package org.specqp.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
