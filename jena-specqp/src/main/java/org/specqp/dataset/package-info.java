/** The ranked dataset: its wrapper, the guards on its writes, and its rules. Internal. */
@NullMarked
package org.specqp.dataset;

import org.jspecify.annotations.NullMarked;
