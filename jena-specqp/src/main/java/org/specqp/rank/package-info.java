/**
 * Explains an empty join. The rules, plans, lists and joins are in the packages below. Internal.
 */
@NullMarked
package org.specqp.rank;

import org.jspecify.annotations.NullMarked;
