/** The rewrites of a ranked query's algebra, one class for each. Internal. */
@NullMarked
package org.specqp.query.rewrite;

import org.jspecify.annotations.NullMarked;
