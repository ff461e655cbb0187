/** Reads tables as triples. Internal. */
@NullMarked
package org.specqp.tools.table;

import org.jspecify.annotations.NullMarked;
