/** Today's build beside released ones, each in a process of its own. */
@NullMarked
package org.specqp.benchmarks.releases;

import org.jspecify.annotations.NullMarked;
