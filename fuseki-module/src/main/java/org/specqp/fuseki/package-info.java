/** The Fuseki module: request parameters, explanations, access control, metrics and the page. */
@NullMarked
package org.specqp.fuseki;

import org.jspecify.annotations.NullMarked;
