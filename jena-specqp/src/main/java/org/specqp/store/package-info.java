/** A pattern's matches, best first, from the score index or from a scan of any graph. */
@NullMarked
package org.specqp.store;

import org.jspecify.annotations.NullMarked;
