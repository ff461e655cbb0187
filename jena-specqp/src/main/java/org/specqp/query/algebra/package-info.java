/** The operators that rewrites put into Jena's algebra. Internal. */
@NullMarked
package org.specqp.query.algebra;

import org.jspecify.annotations.NullMarked;
