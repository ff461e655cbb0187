/** The operators that rewrites put into Jena's algebra. Internal. */
@NullMarked
package org.specqp.algebra;

import org.jspecify.annotations.NullMarked;
