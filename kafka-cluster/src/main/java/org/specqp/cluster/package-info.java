/**
 * Brokers and servers as processes on loopback: for the tests of replication, the chaos run, the
 * benchmark and the example. Nothing depends on this module.
 */
@NullMarked
package org.specqp.cluster;

import org.jspecify.annotations.NullMarked;
