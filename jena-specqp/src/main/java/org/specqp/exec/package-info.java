/** The query iterators, and the state of one running query. Internal. */
@NullMarked
package org.specqp.exec;

import org.jspecify.annotations.NullMarked;
