package org.specqp.query.algebra;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.specqp.SQ;
import org.specqp.query.exec.Demand;
import org.specqp.query.exec.QueryIterRankedGroup;
import org.specqp.query.exec.RankedTable;
import org.specqp.query.explain.Why;

/**
 * The table of a ranked group's answers, joined with its input. No other operator sees its
 * patterns.
 */
public final class OpRanked extends OpExt {
  private static final Node COLUMN = NodeFactory.createURI(SQ.NS + "internal:column");

  private final RankedTable table;

  public OpRanked(RankedTable table) {
    super("ranked");
    this.table = table;
  }

  public RankedTable table() {
    return table;
  }

  /** Returns this table with another demand on it. */
  public OpRanked demanding(UnaryOperator<Demand> change) {
    return new OpRanked(table.with(change.apply(table.demand())));
  }

  /** Returns this table with a remark for the explanation, if there is to be one. */
  public OpRanked noting(Supplier<String> remark) {
    return table.group().scope().isExplained() ? new OpRanked(table.noting(remark.get())) : this;
  }

  /** Returns a pattern that mentions the columns, for Jena's analyses. */
  @Override
  public Op effectiveOp() {
    BasicPattern mentions = new BasicPattern();
    table.columns().forEach(column -> mentions.add(Triple.create(column, COLUMN, COLUMN)));
    return new OpBGP(mentions);
  }

  @Override
  public Op apply(Transform transform) {
    return this;
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new QueryIterRankedGroup(table, Why::of, input, execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    out.print(FmtUtils.stringForNode(table.score(), context));
    for (Triple pattern : table.group().patterns()) {
      out.print(" (" + FmtUtils.stringForTriple(pattern, context) + ")");
    }
  }

  @Override
  public int hashCode() {
    return table.group().hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpRanked ranked && table.equals(ranked.table);
  }
}
