/** Reading, checking and applying relaxation rules. */
@NullMarked
package org.specqp.rules;

import org.jspecify.annotations.NullMarked;
