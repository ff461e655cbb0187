/** The rewrites that stand in for Jena's optimiser. Internal. */
@NullMarked
package org.specqp.query.rewrite.plain;

import org.jspecify.annotations.NullMarked;
