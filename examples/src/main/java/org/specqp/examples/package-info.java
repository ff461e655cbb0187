/** Short programs that show how to embed Spec-QP, and the converter behind the WordNet example. */
@NullMarked
package org.specqp.examples;

import org.jspecify.annotations.NullMarked;
