/** Reads users' files as bytes, text and RDF. Internal. */
@NullMarked
package org.specqp.tools.file;

import org.jspecify.annotations.NullMarked;
