/** Reading, checking and applying relaxation rules. */
@NullMarked
package org.specqp.rank.rules;

import org.jspecify.annotations.NullMarked;
