/** Derives rules from a dataset's triples, working on ids and in bounded memory. */
@NullMarked
package org.specqp.tools.mine;

import org.jspecify.annotations.NullMarked;
