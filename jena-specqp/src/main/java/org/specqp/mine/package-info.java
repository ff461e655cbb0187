/** Derives rules from a dataset's triples, working on ids and in bounded memory. */
@NullMarked
package org.specqp.mine;

import org.jspecify.annotations.NullMarked;
