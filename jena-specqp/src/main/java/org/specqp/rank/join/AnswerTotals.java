package org.specqp.rank.join;

/** Many answers at once: how many there are, and the sum of their scores. */
record AnswerTotals(double count, double sum) {}
