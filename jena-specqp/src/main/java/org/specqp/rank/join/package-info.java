/** The joins that find the best answers of some lists, on ids. Internal. */
@NullMarked
package org.specqp.rank.join;

import org.jspecify.annotations.NullMarked;
