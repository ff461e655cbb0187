/** All that the command line and the Fuseki module may use beyond the public API. Internal. */
@NullMarked
package org.specqp.host;

import org.jspecify.annotations.NullMarked;
