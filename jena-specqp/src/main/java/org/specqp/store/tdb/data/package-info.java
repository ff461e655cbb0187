/** TDB2's own triples and terms, as ids. Internal. */
@NullMarked
package org.specqp.store.tdb.data;

import org.jspecify.annotations.NullMarked;
