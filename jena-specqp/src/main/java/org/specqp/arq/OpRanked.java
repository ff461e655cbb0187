package org.specqp.arq;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.op.Op0;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpQuadPattern;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.jspecify.annotations.Nullable;
import org.specqp.SQ;
import org.specqp.plan.Limit;

/**
 * The table of a ranked group's answers, joined with its input.
 *
 * <p>Jena's transforms never see the patterns, only a stand-in that mentions the table's columns.
 * So they can rename a column, fix its value or move the table to a graph, but not change a score.
 */
final class OpRanked extends OpExt {
  private static final Node COLUMN = NodeFactory.createURI(SQ.NS + "internal:column");

  private final RankedGroup group;
  private final List<Node> columns;
  private final @Nullable Node graph;
  private final Map<Integer, Set<Node>> allowed;
  private final Limit limit;
  private final boolean ordered;

  private OpRanked(
      RankedGroup group,
      List<Node> columns,
      @Nullable Node graph,
      Map<Integer, Set<Node>> allowed,
      Limit limit,
      boolean ordered) {
    super("ranked");
    this.group = group;
    this.columns = columns;
    this.graph = graph;
    this.allowed = allowed;
    this.limit = limit;
    this.ordered = ordered;
  }

  static OpRanked of(RankedGroup group, Var score, @Nullable Var why, @Nullable Node graph) {
    List<Node> columns = new ArrayList<>(group.variables());
    columns.add(score);
    if (why != null) {
      columns.add(why);
    }
    return new OpRanked(group, columns, graph, Map.of(), Limit.NONE, false);
  }

  RankedGroup group() {
    return group;
  }

  /**
   * Returns where the group's variables go, then the score, and the explanation if it is asked for.
   * Each is a variable, or a value that Jena has substituted for one.
   */
  List<Node> columns() {
    return columns;
  }

  Node scoreColumn() {
    return columns.get(group.variables().size());
  }

  /** Returns a graph's name or a variable, or null for whichever graph is active. */
  @Nullable Node graph() {
    return graph;
  }

  /** Returns the only values, by column, that the rest of the query can use. */
  Map<Integer, Set<Node>> allowed() {
    return allowed;
  }

  Limit limit() {
    return limit;
  }

  /** Tells whether rows must come best first over all of the input. */
  boolean isOrdered() {
    return ordered;
  }

  OpRanked allowing(Map<Var, Set<Node>> values) {
    Map<Integer, Set<Node>> byColumn = new HashMap<>();
    for (int column = 0; column < group.variables().size(); column++) {
      if (columns.get(column) instanceof Var variable && values.containsKey(variable)) {
        byColumn.put(column, values.get(variable));
      }
    }
    return new OpRanked(group, columns, graph, byColumn, limit, ordered);
  }

  OpRanked limitedTo(Limit needed) {
    return new OpRanked(group, columns, graph, allowed, needed, ordered);
  }

  OpRanked inOrder() {
    return new OpRanked(group, columns, graph, allowed, limit, true);
  }

  @Override
  public Op0 effectiveOp() {
    BasicPattern mentions = new BasicPattern();
    for (int column = 0; column < columns.size(); column++) {
      Node number = NodeFactory.createLiteralString(Integer.toString(column));
      mentions.add(Triple.create(columns.get(column), COLUMN, number));
    }
    return graph == null ? new OpBGP(mentions) : new OpQuadPattern(graph, mentions);
  }

  @Override
  public Op apply(Transform transform) {
    Op0 standIn = effectiveOp();
    Op changed = standIn.apply(transform);
    return changed == standIn ? this : inPlaceOf(changed);
  }

  private Op inPlaceOf(Op changed) {
    if (changed instanceof OpExtendAssign restored) {
      // LATERAL fixes a column, and then binds its variable again.
      return restored.copy(inPlaceOf(restored.getSubOp()));
    }
    if (changed instanceof OpQuadPattern quads) {
      return as(quads.getBasicPattern(), quads.getGraphNode());
    }
    return changed instanceof OpBGP triples ? as(triples.getPattern(), graph) : this;
  }

  private OpRanked as(BasicPattern mentions, @Nullable Node newGraph) {
    List<Node> changed = new ArrayList<>(columns);
    for (Triple mention : mentions) {
      changed.set(
          Integer.parseInt(mention.getObject().getLiteralLexicalForm()), mention.getSubject());
    }
    return new OpRanked(group, changed, newGraph, allowed, limit, ordered);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterRankedGroup(this, input, execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    out.print(FmtUtils.stringForNode(scoreColumn(), context));
    for (Triple pattern : group.patterns()) {
      out.print(" (" + FmtUtils.stringForTriple(pattern, context) + ")");
    }
  }

  @Override
  public int hashCode() {
    return Objects.hash(group, columns, graph);
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpRanked ranked
        && group.equals(ranked.group)
        && columns.equals(ranked.columns)
        && Objects.equals(graph, ranked.graph);
  }
}
