package org.specqp.store.tdb.build;

import java.util.List;

/**
 * Where the triples of a database got their scores. Bookkeeping triples are not counted.
 *
 * @param invalidExamples the first few of the invalid scores, which count as absent
 */
public record BuildReport(
    long triples,
    long annotated,
    long subjectScored,
    long defaulted,
    long unassertedAnnotations,
    long invalidScores,
    List<String> invalidExamples) {}
