/** Hidden facts, the questions made of them, and how well a ranking finds them. */
@NullMarked
package org.specqp.benchmarks.quality;

import org.jspecify.annotations.NullMarked;
