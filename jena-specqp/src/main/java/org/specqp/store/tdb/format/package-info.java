/** The index's records and files. A change here needs a new format version. Internal. */
@NullMarked
package org.specqp.store.tdb.format;

import org.jspecify.annotations.NullMarked;
