/** Workarounds for defects of Jena that only a replica meets. */
@NullMarked
package org.specqp.kafka.jena;

import org.jspecify.annotations.NullMarked;
