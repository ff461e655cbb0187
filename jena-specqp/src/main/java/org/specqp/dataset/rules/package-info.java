/** Reads rule files when a dataset opens, and caches them. Internal. */
@NullMarked
package org.specqp.dataset.rules;

import org.jspecify.annotations.NullMarked;
