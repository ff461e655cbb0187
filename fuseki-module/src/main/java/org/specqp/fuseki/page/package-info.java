/** The page at /specqp/, and the JSON that it reads. */
@NullMarked
package org.specqp.fuseki.page;

import org.jspecify.annotations.NullMarked;
