/** Writes TDB2 databases by sorting and packing: loads, merges, compactions and backups. */
@NullMarked
package org.specqp.tools.load;

import org.jspecify.annotations.NullMarked;
