package org.specqp.query.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementAssign;
import org.apache.jena.sparql.syntax.ElementBind;
import org.apache.jena.sparql.syntax.ElementFilter;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementPathBlock;
import org.apache.jena.sparql.syntax.ElementTriplesBlock;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.exec.Importance;

/**
 * Rewrites one group into what it means: a table of the ranked patterns' answers at the place of
 * the first, and that table's variables in place of {@code sq:score()} and {@code sq:why()}.
 */
public final class GroupRewriter {
  private final RankingCompiler compiler;

  /** The group's elements, with each triple pattern and path as one of its own. */
  private final List<Object> items = new ArrayList<>();

  /** The positions of the triple patterns that can be ranked. */
  private final List<Integer> rankable = new ArrayList<>();

  /** By the number of patterns that they rank. */
  private final TreeMap<Integer, Table> tables = new TreeMap<>();

  private final Map<Integer, Table> tableOfBind = new HashMap<>();
  private final Set<Integer> absorbedBinds = new HashSet<>();

  /** The variables in which one table gives its scores and its explanations. */
  final class Table {
    private @Nullable Var score;
    private @Nullable Var why;

    Var score() {
      score = score == null ? compiler.newVariable() : score;
      return score;
    }

    Var why() {
      why = why == null ? compiler.newVariable() : why;
      return why;
    }
  }

  GroupRewriter(ElementGroup group, RankingCompiler compiler, Context context) {
    this.compiler = compiler;
    flatten(group, items);
    rankable.addAll(rankable(items, context));
    for (int position = 0; position < items.size(); position++) {
      Expr expression = expressionAt(position);
      if (expression != null && !(items.get(position) instanceof ElementFilter)) {
        assignTable(position, expression);
      }
    }
  }

  public static boolean hasPatterns(ElementGroup group, Context context) {
    List<Object> items = new ArrayList<>();
    flatten(group, items);
    return !rankable(items, context).isEmpty();
  }

  private static void flatten(ElementGroup group, List<Object> items) {
    for (Element element : group.getElements()) {
      if (element instanceof ElementPathBlock block) {
        items.addAll(block.getPattern().getList());
      } else if (element instanceof ElementTriplesBlock block) {
        block.getPattern().forEach(triple -> items.add(new TriplePath(triple)));
      } else {
        items.add(element);
      }
    }
  }

  /** Leaves out paths, property functions, and the lists that are their arguments. */
  private static List<Integer> rankable(List<Object> items, Context context) {
    PropertyFunctionRegistry functions =
        context.isFalse(ARQ.propertyFunctions) || context.isFalse(ARQ.enablePropertyFunctions)
            ? null
            : PropertyFunctionRegistry.chooseRegistry(context);
    Map<Integer, Triple> patterns = new TreeMap<>();
    Set<Node> arguments = new HashSet<>();
    for (int position = 0; position < items.size(); position++) {
      if (items.get(position) instanceof TriplePath path && path.isTriple()) {
        Node predicate = path.getPredicate();
        if (functions != null && predicate.isURI() && functions.manages(predicate.getURI())) {
          arguments.add(path.getSubject());
          arguments.add(path.getObject());
        } else {
          patterns.put(position, path.asTriple());
        }
      }
    }
    for (boolean changed = !arguments.isEmpty(); changed; ) {
      changed = patterns.values().removeIf(triple -> isListOf(arguments, triple));
    }
    return List.copyOf(patterns.keySet());
  }

  private static boolean isListOf(Set<Node> arguments, Triple triple) {
    if (!arguments.contains(triple.getSubject())) {
      return false;
    }
    if (triple.getPredicate().equals(RDF.Nodes.rest)) {
      arguments.add(triple.getObject());
      return true;
    }
    return triple.getPredicate().equals(RDF.Nodes.first);
  }

  private @Nullable Expr expressionAt(int position) {
    return items.get(position) instanceof Element element ? RankingCalls.expression(element) : null;
  }

  /** A score ranks the patterns before it; an explanation goes with the last score, if any. */
  private void assignTable(int position, Expr expression) {
    boolean scores = RankingCalls.directly(SQ.SCORE, expression);
    if (!scores && !RankingCalls.directly(SQ.WHY, expression)) {
      return;
    }
    int before = (int) rankable.stream().filter(pattern -> pattern < position).count();
    Table table = scores || tables.isEmpty() ? table(before) : wholeGroup();
    tableOfBind.put(position, table);
    if (table.score == null
        && items.get(position) instanceof ElementBind bind
        && RankingCalls.isCallOf(SQ.SCORE, expression)
        && ((E_Function) expression).numArgs() == 0
        && followsPatterns(position)) {
      // The table can bind the variable itself, which lets Jena feed outer rows into it.
      table.score = bind.getVar();
      absorbedBinds.add(position);
    }
  }

  private boolean followsPatterns(int end) {
    for (int position = rankable.get(0); position < end; position++) {
      if (!rankable.contains(position) && !(items.get(position) instanceof ElementFilter)) {
        return false;
      }
    }
    return true;
  }

  private Table table(int patterns) {
    if (patterns == 0) {
      throw new BadInputException(
          "sq:score() has nothing to rank. Put it after the triple patterns, in their own group:"
              + " paths, property functions and nested groups are not ranked.");
    }
    return tables.computeIfAbsent(patterns, key -> new Table());
  }

  /** Returns the table that a FILTER, SELECT or ORDER BY means: the last BIND's, or a new one. */
  Table wholeGroup() {
    return tables.isEmpty() ? table(rankable.size()) : tables.lastEntry().getValue();
  }

  /** Makes room for the calls in an expression that is outside the group. */
  void claim(Expr expression) {
    if (RankingCalls.directly(SQ.SCORE, expression)) {
      wholeGroup().score();
    }
    if (RankingCalls.directly(SQ.WHY, expression)) {
      wholeGroup().why();
    }
  }

  ElementGroup rewrite() {
    // First, since replacing a call is what gives a table its variable.
    Map<Integer, Element> replaced = new HashMap<>();
    for (int position = 0; position < items.size(); position++) {
      Expr expression = expressionAt(position);
      if (expression != null
          && !absorbedBinds.contains(position)
          && RankingCalls.anywhere(expression)) {
        claimInFilter(position, expression);
        Expr plain = replaceCalls(expression, tableOfBind.get(position));
        replaced.put(position, withExpression(items.get(position), plain));
      }
    }
    List<Integer> ranked = rankable.subList(0, tables.isEmpty() ? 0 : tables.lastKey());
    ElementGroup group = new RankingCompiler.Rewritten();
    for (int position = 0; position < items.size(); position++) {
      if (ranked.contains(position)) {
        if (position == ranked.get(0)) {
          tables.forEach((size, table) -> group.addElement(element(size, table)));
        }
      } else if (items.get(position) instanceof TriplePath path) {
        ElementPathBlock block = new ElementPathBlock();
        block.addTriplePath(path);
        group.addElement(block);
      } else if (!absorbedBinds.contains(position)) {
        group.addElement(replaced.getOrDefault(position, (Element) items.get(position)));
      }
    }
    return group;
  }

  private void claimInFilter(int position, Expr expression) {
    if (items.get(position) instanceof ElementFilter) {
      claim(expression);
    }
  }

  private Element element(int size, Table table) {
    List<Triple> written = new ArrayList<>();
    for (int position : rankable.subList(0, size)) {
      written.add(((TriplePath) items.get(position)).asTriple());
    }
    Map<Triple, Importance> patterns = Annotations.read(written);
    RankedOnly.checkRanked(patterns.keySet());
    return compiler.table(patterns, table.score(), table.why);
  }

  private static Element withExpression(Object element, Expr expression) {
    if (element instanceof ElementBind bind) {
      return new ElementBind(bind.getVar(), expression);
    }
    return element instanceof ElementAssign let
        ? new ElementAssign(let.getVar(), expression)
        : new ElementFilter(expression);
  }

  /** Replaces the calls in an expression that was claimed. */
  Expr replaceCalls(Expr expression) {
    return replaceCalls(expression, null);
  }

  private Expr replaceCalls(Expr expression, @Nullable Table ofBind) {
    return Expressions.bottomUp(
        expression,
        part -> {
          if (part instanceof ExprFunctionOp exists) {
            return compiler.exists(exists);
          }
          if (!RankingCalls.isCall(part)) {
            return part;
          }
          String name = checkedName((E_Function) part);
          Table table = ofBind != null ? ofBind : wholeGroup();
          return new ExprVar(name.equals(SQ.SCORE) ? table.score() : table.why());
        });
  }

  private static String checkedName(E_Function call) {
    String iri = call.getFunctionIRI();
    String name = "sq:" + iri.substring(SQ.NS.length()) + "()";
    if (!iri.equals(SQ.SCORE) && !iri.equals(SQ.WHY)) {
      throw new BadInputException(name + " is not a function. Use sq:score() or sq:why().");
    }
    if (call.numArgs() > 0) {
      throw new BadInputException(name + " takes no arguments.");
    }
    return iri;
  }
}
