/** Keeps a TDB2 database indexed: opens, recovers and rebuilds its index. Internal. */
@NullMarked
package org.specqp.store.tdb;

import org.jspecify.annotations.NullMarked;
