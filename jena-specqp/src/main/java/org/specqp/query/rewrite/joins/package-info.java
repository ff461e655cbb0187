/** The rewrites that join ranked groups to the rest of their query. Internal. */
@NullMarked
package org.specqp.query.rewrite.joins;

import org.jspecify.annotations.NullMarked;
