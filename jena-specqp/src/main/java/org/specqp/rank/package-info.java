/** The operators that run a plan: incremental merges and rank joins over ids. */
@NullMarked
package org.specqp.rank;

import org.jspecify.annotations.NullMarked;
