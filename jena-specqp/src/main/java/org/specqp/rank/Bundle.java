package org.specqp.rank;

/** Many answers at once: how many there are, and the sum of their scores. */
record Bundle(double count, double sum) {}
