/**
 * Workarounds for defects of Fuseki. Each names its defect, and {@code FusekiDefectsTest} fails
 * once stock Fuseki no longer has it.
 */
@NullMarked
package org.specqp.fuseki.jena;

import org.jspecify.annotations.NullMarked;
