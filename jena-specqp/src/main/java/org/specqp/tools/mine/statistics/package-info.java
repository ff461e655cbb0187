/** Finds rules by counting in a sample of the graph. Internal. */
@NullMarked
package org.specqp.tools.mine.statistics;

import org.jspecify.annotations.NullMarked;
