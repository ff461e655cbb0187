/** The lists of a pattern that has words. Internal. */
@NullMarked
package org.specqp.rank.words;

import org.jspecify.annotations.NullMarked;
