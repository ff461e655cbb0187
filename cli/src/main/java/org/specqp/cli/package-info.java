/** The commands behind the specqp launcher. */
@NullMarked
package org.specqp.cli;

import org.jspecify.annotations.NullMarked;
