/** The rewrites that use the order in which ranked groups give their answers. Internal. */
@NullMarked
package org.specqp.query.rewrite.order;

import org.jspecify.annotations.NullMarked;
