/** Keeps the index in step with each TDB2 transaction. Internal. */
@NullMarked
package org.specqp.store.tdb.write;

import org.jspecify.annotations.NullMarked;
