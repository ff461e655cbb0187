/** Statistics, estimators and planners, which turn a ranked group into an immutable plan. */
@NullMarked
package org.specqp.plan;

import org.jspecify.annotations.NullMarked;
