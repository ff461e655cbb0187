/** What every method of mining reads, writes and is limited by. Internal. */
@NullMarked
package org.specqp.tools.mine.source;

import org.jspecify.annotations.NullMarked;
