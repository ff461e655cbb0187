package org.specqp.algebra;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
import org.specqp.exec.QueryIterRankedGroup;
import org.specqp.exec.RankedGroup;
import org.specqp.exec.RankedTable;
import org.specqp.explain.Why;
import org.specqp.plan.Limit;

/**
 * The table of a ranked group's answers, joined with its input.
 *
 * <p>Jena's transforms never see the patterns, only a stand-in that mentions the table's columns.
 * So they can rename a column, fix its value or move the table to a graph, but not change a score.
 */
public final class OpRanked extends OpExt {
  private static final Node COLUMN = NodeFactory.createURI(SQ.NS + "internal:column");

  private final RankedTable table;

  public OpRanked(RankedTable table) {
    super("ranked");
    this.table = table;
  }

  public static OpRanked of(RankedGroup group, Var score, @Nullable Var why, @Nullable Node graph) {
    List<Node> columns = new ArrayList<>(group.variables());
    columns.add(score);
    if (why != null) {
      columns.add(why);
    }
    return new OpRanked(new RankedTable(group, columns, graph, Map.of(), Limit.NONE, false));
  }

  public RankedTable table() {
    return table;
  }

  @Override
  public Op0 effectiveOp() {
    List<Node> columns = table.columns();
    Node graph = table.graph();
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
    return changed instanceof OpBGP triples ? as(triples.getPattern(), table.graph()) : this;
  }

  private OpRanked as(BasicPattern mentions, @Nullable Node newGraph) {
    List<Node> changed = new ArrayList<>(table.columns());
    for (Triple mention : mentions) {
      changed.set(
          Integer.parseInt(mention.getObject().getLiteralLexicalForm()), mention.getSubject());
    }
    return new OpRanked(table.with(changed, newGraph));
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterRankedGroup(table, Why::of, input, execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    out.print(FmtUtils.stringForNode(table.scoreColumn(), context));
    for (Triple pattern : table.group().patterns()) {
      out.print(" (" + FmtUtils.stringForTriple(pattern, context) + ")");
    }
  }

  @Override
  public int hashCode() {
    return table.hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpRanked ranked && table.equals(ranked.table);
  }
}
