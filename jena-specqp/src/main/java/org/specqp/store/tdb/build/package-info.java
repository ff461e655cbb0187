/** Derives a whole index from the data, to write it or to check one. Internal. */
@NullMarked
package org.specqp.store.tdb.build;

import org.jspecify.annotations.NullMarked;
