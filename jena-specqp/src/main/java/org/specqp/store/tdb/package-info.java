/** The persistent score index: one TDB2 B+tree that commits with the data. */
@NullMarked
package org.specqp.store.tdb;

import org.jspecify.annotations.NullMarked;
