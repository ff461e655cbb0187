package org.specqp.tools.foreign;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.CellTerms;
import org.specqp.tools.table.ForeignText;

/**
 * Reads an SSSOM table. Matching terms stand in for each other. Where one term is broader, only the
 * narrower stands in for it, since the confidence says nothing of how often the reverse is right.
 */
final class Mappings {
  private static final String SSSOM = "https://w3id.org/sssom/";
  private static final String SEMAPV = "https://w3id.org/semapv/vocab/";
  private static final String OBO = "http://www.geneontology.org/formats/oboInOwl#";
  private static final Set<Node> NO_TERM =
      Set.of(
          NodeFactory.createURI(SSSOM + "NoTermFound"), NodeFactory.createURI(SSSOM + "NoMapping"));

  private static final Set<String> MUTUAL =
      Set.of(
          SKOS.uri + "exactMatch",
          SKOS.uri + "closeMatch",
          SKOS.uri + "relatedMatch",
          OWL2.NS + "sameAs",
          OWL2.NS + "equivalentClass",
          OWL2.NS + "equivalentProperty",
          RDFS.uri + "seeAlso",
          OBO + "hasDbXref",
          SEMAPV + "crossSpeciesExactMatch",
          SEMAPV + "crossSpeciesCloseMatch");
  private static final Set<String> OBJECT_IS_BROADER =
      Set.of(
          SKOS.uri + "broadMatch",
          SKOS.uri + "broader",
          RDFS.uri + "subClassOf",
          RDFS.uri + "subPropertyOf",
          SEMAPV + "crossSpeciesBroadMatch");
  private static final Set<String> OBJECT_IS_NARROWER =
      Set.of(
          SKOS.uri + "narrowMatch",
          SKOS.uri + "narrower",
          SSSOM + "superClassOf",
          SEMAPV + "crossSpeciesNarrowMatch");

  private final Map<String, String> prefixes = new HashMap<>(CellTerms.STANDARD_PREFIXES);
  private final ForeignText.Vocabulary vocabulary;
  private final RuleWriter rules;
  private final Map<String, String> wholeSet;
  private List<String> header = List.of();

  /** The fields of the whole set serve the rows that have none of their own. */
  Mappings(
      Map<String, String> declared,
      Map<String, String> wholeSet,
      @Nullable String base,
      RuleWriter rules) {
    this.wholeSet = wholeSet;
    prefixes.putAll(Map.of("sssom", SSSOM, "semapv", SEMAPV, "oboInOwl", OBO));
    prefixes.putAll(declared);
    this.vocabulary = new ForeignText.Vocabulary(base, prefixes);
    this.rules = rules;
  }

  void read(ForeignText text) throws IOException {
    char delimiter = '\t';
    for (String line; (line = text.nextLine()) != null; ) {
      Place place = text.place();
      if (RuleFormat.isRemark(line)) {
        continue;
      }
      if (RuleFormat.SSSOM.isToldBy(line)) {
        delimiter = line.contains("\t") ? '\t' : line.contains(";") ? ';' : ',';
        readHeader(Cells.ofRow(line, delimiter, text), place);
      } else if (!header.isEmpty()) {
        readRow(Cells.ofRow(line, delimiter, text), place);
      }
    }
  }

  private void readHeader(List<String> cells, Place place) {
    header =
        cells.stream()
            .map(cell -> StringUtils.normalizeSpace(cell).strip().toLowerCase(Locale.ROOT))
            .toList();
    for (String column : List.of("subject_id", "predicate_id", "object_id")) {
      if (!header.contains(column) && !mayHaveLiterals(column)) {
        throw place.error("there is no column " + column + "; columns are separated by tabs");
      }
    }
  }

  /** A mapping from or to a piece of text has a label in the place of an id. */
  private boolean mayHaveLiterals(String idColumn) {
    String type = idColumn.replace("_id", "_type");
    return !idColumn.equals("predicate_id")
        && (header.contains(type) || wholeSet.containsKey(type) || header.contains("literal"));
  }

  private boolean isLiteral(List<String> row) {
    return (header.contains("literal") && !header.contains("subject_id"))
        || Stream.of("subject_type", "object_type")
            .anyMatch(column -> field(row, column).matches("(?i)rdfs[ :_]literal"));
  }

  private void readRow(List<String> row, Place place) throws IOException {
    if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())
        || header.indexOf("object_id") >= row.size()) {
      throw place.error(
          "this row has " + row.size() + " cells, and the header has " + header.size());
    }
    String modifier = cell(row, "predicate_modifier");
    if (modifier.equalsIgnoreCase("Not")) {
      rules.leaveOut("are negated by predicate_modifier Not");
    } else if (!modifier.isEmpty()) {
      throw place.error("the predicate_modifier is \"" + modifier + "\"; it must be Not, or empty");
    } else if (isLiteral(row)) {
      rules.leaveOut("map a literal, and not a term");
    } else if (Stream.of("subject_id", "predicate_id", "object_id")
        .anyMatch(column -> cell(row, column).isEmpty())) {
      rules.leaveOut("have an empty subject_id, predicate_id or object_id");
    } else {
      readMapping(row, place);
    }
  }

  private void readMapping(List<String> row, Place place) throws IOException {
    Node subject = term(cell(row, "subject_id"), place);
    Node object = term(cell(row, "object_id"), place);
    Node predicate = term(cell(row, "predicate_id"), place);
    String iri = predicate.isURI() ? predicate.getURI() : "";
    String link = StringUtils.normalizeSpace(cell(row, "predicate_id"));
    BigDecimal agreement = agreement(row, place);
    BigDecimal weight = weight(row, agreement.max(BigDecimal.ZERO), place);
    if (Stream.of(subject, predicate, object).anyMatch(NO_TERM::contains)) {
      rules.leaveOut("map to sssom:NoTermFound or sssom:NoMapping");
    } else if (agreement.signum() < 0) {
      rules.leaveOut("their reviewers disagree with");
    } else if (MUTUAL.contains(iri) || OBJECT_IS_NARROWER.contains(iri)) {
      rules.terms(subject, object, MUTUAL.contains(iri), weight, link);
    } else if (OBJECT_IS_BROADER.contains(iri)) {
      rules.terms(object, subject, /* bothWays= */ false, weight, link);
    } else {
      rules.leaveOut(
          "have the predicate "
              + link
              + ", which is not known to let one term stand in for another");
    }
  }

  /** Returns from -1, for a reviewer who is sure that the mapping is wrong, to 1. */
  private BigDecimal agreement(List<String> row, Place place) {
    String text = cell(row, "reviewer_agreement");
    try {
      BigDecimal size =
          RuleWriter.confidence(text.isEmpty() ? "0" : text.replaceFirst("^-", ""), place);
      return text.startsWith("-") ? size.negate() : size;
    } catch (BadInputException e) {
      throw place.error("the reviewer_agreement \"" + text + "\" is not a number from -1 to 1", e);
    }
  }

  /** A reviewer who agrees by r takes that share of the say, for a confidence of (1 + r) / 2. */
  private BigDecimal weight(List<String> row, BigDecimal agreement, Place place) {
    BigDecimal own =
        share(row, place, "confidence", "similarity_score", "semantic_similarity_score");
    BigDecimal reviewers = BigDecimal.ONE.add(agreement).multiply(new BigDecimal("0.5"));
    return own.add(agreement.multiply(reviewers.subtract(own)))
        .multiply(share(row, place, "mapping_set_confidence"))
        .stripTrailingZeros();
  }

  /** Returns the first of these fields that is filled, or 1. */
  private BigDecimal share(List<String> row, Place place, String... columns) {
    for (String column : columns) {
      String text = field(row, column);
      if (!text.isEmpty()) {
        return RuleWriter.share(column, text, place);
      }
    }
    return BigDecimal.ONE;
  }

  private String field(List<String> row, String column) {
    String own = cell(row, column);
    return own.isEmpty() ? wholeSet.getOrDefault(column, "") : own;
  }

  private String cell(List<String> row, String column) {
    int index = header.indexOf(column);
    return index < 0 || index >= row.size() ? "" : StringUtils.strip(row.get(index), " \u00a0");
  }

  private Node term(String curie, Place place) {
    int colon = curie.indexOf(':');
    if (colon > 0
        && !curie.startsWith("<")
        && !CellTerms.isFullIri(curie)
        && !prefixes.containsKey(curie.substring(0, colon))) {
      throw place.error(
          "the prefix of "
              + curie
              + " is not declared; add it to the curie_map in the file's head");
    }
    return vocabulary.subject(curie, place);
  }
}
