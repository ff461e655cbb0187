/** The query iterators, and the state of one running query. Internal. */
@NullMarked
package org.specqp.query.exec;

import org.jspecify.annotations.NullMarked;
