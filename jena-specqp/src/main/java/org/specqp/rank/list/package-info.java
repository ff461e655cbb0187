/** Each kind of alternative as a list of matches, on ids. Internal. */
@NullMarked
package org.specqp.rank.list;

import org.jspecify.annotations.NullMarked;
