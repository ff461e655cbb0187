/** Reads files as people save them, and loads them; every error names the file and the line. */
@NullMarked
package org.specqp.input;

import org.jspecify.annotations.NullMarked;
