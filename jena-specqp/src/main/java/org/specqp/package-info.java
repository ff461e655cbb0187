/**
 * The whole public API of Spec-QP; start at {@code SpecQP}. The packages below this one are
 * internal and may change in any release.
 */
@NullMarked
package org.specqp;

import org.jspecify.annotations.NullMarked;
