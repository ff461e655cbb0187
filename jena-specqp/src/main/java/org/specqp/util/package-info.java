/** Sorting, tables of ids and memory budgets. Internal. */
@NullMarked
package org.specqp.util;

import org.jspecify.annotations.NullMarked;
