/** Fills a TDB2 database from files: a new one by sorting and packing, another by adding. */
@NullMarked
package org.specqp.load;

import org.jspecify.annotations.NullMarked;
