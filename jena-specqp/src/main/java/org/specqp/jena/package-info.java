/**
 * Workarounds for defects of Jena. Each names its defect and the versions that have it, and has a
 * test that fails once stock Jena no longer shows it. Internal.
 */
@NullMarked
package org.specqp.jena;

import org.jspecify.annotations.NullMarked;
