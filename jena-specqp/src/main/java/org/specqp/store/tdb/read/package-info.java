/** The index's lists, as queries read and cache them. Internal. */
@NullMarked
package org.specqp.store.tdb.read;

import org.jspecify.annotations.NullMarked;
