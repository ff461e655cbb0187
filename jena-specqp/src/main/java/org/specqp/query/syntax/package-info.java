/** Finds the ranked groups in a query's syntax, and compiles the query to algebra. Internal. */
@NullMarked
package org.specqp.query.syntax;

import org.jspecify.annotations.NullMarked;
