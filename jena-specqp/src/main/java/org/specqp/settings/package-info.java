/** Every setting, declared once. Internal. */
@NullMarked
package org.specqp.settings;

import org.jspecify.annotations.NullMarked;
