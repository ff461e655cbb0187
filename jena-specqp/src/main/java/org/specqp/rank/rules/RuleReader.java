package org.specqp.rank.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.store.Scores;

/** Reads rules from RDF, and refuses anything that it would otherwise have to guess at or skip. */
public final class RuleReader {
  private static final Set<String> VOCABULARY =
      Set.of(SQ.FROM, SQ.TO, SQ.WEIGHT, SQ.BINDS, SQ.NEAR, SQ.SCALE, SQ.RULE, SQ.SCORE);
  private static final String PATTERN_FORM = "a list of three terms, such as (_:s :genre :jazz)";

  private final String source;
  private final Map<Node, Draft> drafts = new LinkedHashMap<>();
  private final Map<Node, Cell> cells = new HashMap<>();
  private final Map<Node, String> labels = new HashMap<>();
  private final Map<Integer, Node> placeholders = new HashMap<>();

  /** What has been said about one rule. */
  private static final class Draft {
    final List<Node> from = new ArrayList<>(1);
    final List<Node> to = new ArrayList<>(1);
    final List<Node> weights = new ArrayList<>(1);
    final List<Node> binds = new ArrayList<>(0);
    final List<Node> near = new ArrayList<>(0);
    final List<Node> scales = new ArrayList<>(0);
    long line;
  }

  /** One link of an RDF list. */
  private static final class Cell {
    @Nullable Node first;
    @Nullable Node rest;
    boolean forked;
  }

  public RuleReader(String source) {
    this.source = source;
  }

  public static List<Rule> read(Graph graph, Node name) {
    RuleReader reader = new RuleReader("rules graph " + NodeFmtLib.strNT(name));
    graph.find().forEach(triple -> reader.accept(triple, -1));
    return reader.rules();
  }

  /** Returns a warning if a rules graph has no triples; call it in a transaction. */
  public static Optional<String> warningOfEmptyGraph(DatasetGraph data, String iri) {
    return data.contains(NodeFactory.createURI(iri), Node.ANY, Node.ANY, Node.ANY)
        ? Optional.empty()
        : Optional.of(
            "<"
                + iri
                + "> is empty or missing, so it gives no rules; check the name, or add rules to it");
  }

  public void accept(Triple triple, long line) {
    Node subject = triple.getSubject();
    Node predicate = triple.getPredicate();
    Node object = triple.getObject();
    if (predicate.equals(RDF.Nodes.rest)) {
      Cell cell = cells.computeIfAbsent(subject, key -> new Cell());
      cell.forked |= cell.rest != null && !cell.rest.equals(object);
      cell.rest = object;
      return;
    }
    checkVocabulary(predicate, line);
    checkVocabulary(object, line);
    if (predicate.equals(RDF.Nodes.first)) {
      Cell cell = cells.computeIfAbsent(subject, key -> new Cell());
      cell.forked |= cell.first != null && !cell.first.equals(object);
      cell.first = object;
    } else if (predicate.hasURI(SQ.FROM)) {
      addOnce(draft(subject, line).from, object);
    } else if (predicate.hasURI(SQ.TO)) {
      addOnce(draft(subject, line).to, object);
    } else if (predicate.hasURI(SQ.WEIGHT)) {
      addOnce(draft(subject, line).weights, object);
    } else if (predicate.hasURI(SQ.BINDS)) {
      addOnce(draft(subject, line).binds, object);
    } else if (predicate.hasURI(SQ.NEAR)) {
      addOnce(draft(subject, line).near, object);
    } else if (predicate.hasURI(SQ.SCALE)) {
      addOnce(draft(subject, line).scales, object);
    } else if (predicate.equals(RDF.Nodes.type) && object.hasURI(SQ.RULE)) {
      draft(subject, line);
    } else if (predicate.equals(RDFS.Nodes.label) && object.isLiteral()) {
      labels.putIfAbsent(subject, object.getLiteralLexicalForm());
    }
  }

  private void checkVocabulary(Node term, long line) {
    if (term.isURI() && term.getURI().startsWith(SQ.NS) && !VOCABULARY.contains(term.getURI())) {
      throw new BadInputException(
          "%s: sq:%s is not a term of rules. Use sq:from, sq:to, sq:weight, sq:binds, sq:near, sq:scale or sq:Rule."
              .formatted(place(line), term.getURI().substring(SQ.NS.length())));
    }
  }

  private Draft draft(Node subject, long line) {
    return drafts.computeIfAbsent(
        subject,
        key -> {
          Draft draft = new Draft();
          draft.line = line;
          return draft;
        });
  }

  private static void addOnce(List<Node> values, Node value) {
    if (!values.contains(value)) {
      values.add(value);
    }
  }

  private String place(long line) {
    return line > 0 ? source + ", line " + line : source;
  }

  /** Hands over the rules so far and forgets them, if they are whole and all is anonymous. */
  public boolean settle(Predicate<Node> isAnonymous, List<Rule> settled) {
    if (!drafts.keySet().stream().allMatch(isAnonymous)
        || !cells.keySet().stream().allMatch(isAnonymous)) {
      return false;
    }
    try {
      settled.addAll(rules());
    } catch (BadInputException e) {
      // What is missing may still come. If it does not, the error is met again at the end.
      return false;
    }
    drafts.keySet().forEach(labels::remove);
    drafts.clear();
    cells.clear();
    return true;
  }

  public List<Rule> rules() {
    List<Rule> rules = new ArrayList<>();
    drafts.forEach(
        (subject, draft) -> {
          try {
            check(draft, labels.get(subject), rules);
          } catch (MalformedException e) {
            throw new BadInputException(
                place(draft.line) + ": " + name(subject, draft) + " " + e.getMessage(), e);
          }
        });
    return rules;
  }

  private String name(Node subject, Draft draft) {
    if (subject.isURI()) {
      return "the rule " + NodeFmtLib.strNT(subject);
    }
    if (labels.containsKey(subject)) {
      return "the rule \"" + labels.get(subject) + "\"";
    }
    if (!draft.near.isEmpty()) {
      return "the rule near " + text(draft.near.get(0), 0);
    }
    if (!draft.from.isEmpty()) {
      return "the rule from " + text(draft.from.get(0), 0);
    }
    return draft.to.isEmpty() ? "a rule" : "the rule to " + text(draft.to.get(0), 0);
  }

  private String text(Node term, int depth) {
    List<String> items = new ArrayList<>();
    Cell cell = depth < 2 ? cells.get(term) : null;
    for (; cell != null && cell.first != null && items.size() < 6; cell = cells.get(cell.rest)) {
      items.add(text(cell.first, depth + 1));
    }
    if (items.isEmpty()) {
      return term.isBlank() ? "[]" : NodeFmtLib.strNT(term);
    }
    return "(" + String.join(" ", items) + ")";
  }

  private void check(Draft draft, @Nullable String label, List<Rule> rules)
      throws MalformedException {
    if (!draft.near.isEmpty() || !draft.scales.isEmpty()) {
      rules.add(nearRule(draft, label));
      return;
    }
    Node from = only(draft.from, "sq:from");
    if (draft.to.isEmpty()) {
      throw new MalformedException("has no sq:to. Add what may stand in for its sq:from.");
    }
    double weight = weight(draft);
    boolean binds = binds(draft);
    if (binds && !isList(from)) {
      throw new MalformedException("has sq:binds, so its sq:from must be " + PATTERN_FORM + ".");
    }
    for (Node to : draft.to) {
      if (isList(from) != isList(to)) {
        throw new MalformedException(
            "mixes a term with a pattern. Make sq:from and sq:to both terms, or each "
                + PATTERN_FORM
                + ".");
      }
      if (isList(from)) {
        List<Node> blanks = new ArrayList<>();
        List<Node> pattern = pattern(from, "sq:from", blanks);
        if (to.equals(RDF.Nodes.nil) && !binds) {
          throw new MalformedException(
              "has () in sq:to. A pattern is "
                  + PATTERN_FORM
                  + "; only a rule with sq:binds true may have none.");
        }
        List<Node> parts = to.equals(RDF.Nodes.nil) ? List.of() : patterns(to, blanks);
        rules.add(
            new Rule(pattern, parts, weight, label, binds ? Rule.Form.BINDS : Rule.Form.PLAIN));
      } else if (from.isBlank() || to.isBlank()) {
        throw new MalformedException(
            "has a blank node as a whole term. Use an IRI, a literal, or " + PATTERN_FORM + ".");
      } else {
        rules.add(new Rule(List.of(from), List.of(to), weight, label));
      }
    }
  }

  private static Rule nearRule(Draft draft, @Nullable String label) throws MalformedException {
    Node predicate = only(draft.near, "sq:near");
    Node scale = only(draft.scales, "sq:scale");
    if (!draft.from.isEmpty() || !draft.to.isEmpty() || !draft.binds.isEmpty()) {
      throw new MalformedException(
          "has sq:near beside sq:from, sq:to or sq:binds. Make them two rules.");
    }
    if (!predicate.isURI()) {
      throw new MalformedException("needs a predicate's IRI as its sq:near.");
    }
    if (Scale.of(scale) == null) {
      throw new MalformedException(
          "has the sq:scale %s. Use a number above 0, or a duration such as \"P30D\"^^xsd:dayTimeDuration."
              .formatted(NodeFmtLib.strTTL(scale)));
    }
    return new Rule(
        List.of(predicate),
        List.of(scale),
        draft.weights.isEmpty() ? 1 : weight(draft),
        label,
        Rule.Form.NEAR);
  }

  private static double weight(Draft draft) throws MalformedException {
    Node term = only(draft.weights, "sq:weight");
    double weight = Scores.parse(term);
    if (weight < 0 || weight > 1) {
      throw new MalformedException(
          "has the sq:weight " + NodeFmtLib.strTTL(term) + ". Use a number from 0 to 1.");
    }
    return weight;
  }

  private static boolean binds(Draft draft) throws MalformedException {
    if (draft.binds.isEmpty()) {
      return false;
    }
    Node term = only(draft.binds, "sq:binds");
    if (term.isLiteral()
        && term.getLiteral().isWellFormed()
        && term.getLiteralValue() instanceof Boolean binds) {
      return binds;
    }
    throw new MalformedException(
        "has the sq:binds " + NodeFmtLib.strTTL(term) + ". Use true or false.");
  }

  private static Node only(List<Node> values, String property) throws MalformedException {
    if (values.size() != 1) {
      throw new MalformedException(
          "has %s %s. Give it exactly one."
              .formatted(values.isEmpty() ? "no" : "more than one", property));
    }
    return values.get(0);
  }

  private boolean isList(Node term) {
    return cells.containsKey(term) || term.equals(RDF.Nodes.nil);
  }

  /** Returns the terms of a pattern, or of all the patterns of a chain. */
  private List<Node> patterns(Node list, List<Node> blanks) throws MalformedException {
    List<Node> items = items(list);
    if (items.isEmpty() || !items.stream().allMatch(cells::containsKey)) {
      return pattern(list, "sq:to", blanks);
    }
    List<Node> terms = new ArrayList<>();
    for (Node part : items) {
      terms.addAll(pattern(part, "sq:to", blanks));
    }
    return terms;
  }

  private List<Node> pattern(Node list, String property, List<Node> blanks)
      throws MalformedException {
    List<Node> terms = items(list);
    boolean wellFormed = terms.size() == 3;
    for (int i = 0; wellFormed && i < terms.size(); i++) {
      Node term = terms.get(i);
      wellFormed = !cells.containsKey(term);
      if (term.isBlank()) {
        addOnce(blanks, term);
        terms.set(i, placeholders.computeIfAbsent(blanks.indexOf(term), Patterns::placeholder));
      } else if (term.isTripleTerm() && hasBlank(term)) {
        throw new MalformedException(
            "has a blank node inside a triple term. A placeholder must be a whole term.");
      }
    }
    if (!wellFormed) {
      throw new MalformedException(
          "has %s in %s. A pattern is %s.".formatted(text(list, 0), property, PATTERN_FORM));
    }
    return terms;
  }

  private static boolean hasBlank(Node term) {
    return term.isBlank()
        || (term.isTripleTerm()
            && Patterns.terms(term.getTriple()).stream().anyMatch(RuleReader::hasBlank));
  }

  private List<Node> items(Node list) throws MalformedException {
    List<Node> items = new ArrayList<>(3);
    Node next = list;
    while (!next.equals(RDF.Nodes.nil)) {
      Cell cell = cells.get(next);
      if (cell == null
          || cell.first == null
          || cell.rest == null
          || cell.forked
          || items.size() > cells.size()) {
        throw new MalformedException(
            "has a broken RDF list. Each link needs one rdf:first and one rdf:rest, up to rdf:nil.");
      }
      items.add(cell.first);
      next = cell.rest;
    }
    return items;
  }

  /** Says what is wrong with a rule; the caller adds which rule and where. */
  private static final class MalformedException extends Exception {
    private static final long serialVersionUID = 1L;

    MalformedException(String problem) {
      super(problem);
    }
  }
}
