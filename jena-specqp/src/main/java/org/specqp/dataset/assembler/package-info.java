/** The sq:Dataset of an assembler file. Internal. */
@NullMarked
package org.specqp.dataset.assembler;

import org.jspecify.annotations.NullMarked;
