/** Statistics, estimators and planners, which turn a ranked group into an immutable plan. */
@NullMarked
package org.specqp.rank.plan;

import org.jspecify.annotations.NullMarked;
