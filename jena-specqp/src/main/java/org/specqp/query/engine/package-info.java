/** The query engine that Jena finds, and the ordered steps of a ranked query. Internal. */
@NullMarked
package org.specqp.query.engine;

import org.jspecify.annotations.NullMarked;
