/** The value of sq:why(), and a query's explanation as a tree and as JSON. Internal. */
@NullMarked
package org.specqp.query.explain;

import org.jspecify.annotations.NullMarked;
