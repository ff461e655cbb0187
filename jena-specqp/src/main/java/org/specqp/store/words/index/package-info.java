/** A Lucene index of the words in TDB2's table of terms. */
@NullMarked
package org.specqp.store.words.index;

import org.jspecify.annotations.NullMarked;
