/** The ARQ extension: the engine factory, the algebra rewrites, the iterators and the dataset. */
@NullMarked
package org.specqp.arq;

import org.jspecify.annotations.NullMarked;
