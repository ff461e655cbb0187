/** Turns the mappings and rules of other tools into Turtle. */
@NullMarked
package org.specqp.tools.foreign;

import org.jspecify.annotations.NullMarked;
