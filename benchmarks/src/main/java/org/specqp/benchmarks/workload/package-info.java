/** Workload folders: their queries, rules and expected answers, and the generated one. */
@NullMarked
package org.specqp.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
