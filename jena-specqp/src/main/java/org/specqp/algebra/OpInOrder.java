package org.specqp.algebra;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.jspecify.annotations.Nullable;
import org.specqp.exec.QueryIterComputed;
import org.specqp.exec.QueryIterMergeByScore;
import org.specqp.exec.QueryScope;
import org.specqp.exec.RowTable;

/** A join or a union that keeps rows in order of score, which Jena's own do not promise. */
public final class OpInOrder extends OpExt {
  /** How the two sides are combined. */
  public enum Kind {
    /** Holds the right side in a table, and streams the left. */
    STREAM_LEFT,
    /** Holds the left side in a table, and streams the right. */
    STREAM_RIGHT,
    /** Runs the right side once for each row of the left. */
    FOR_EACH_LEFT,
    /** Unites two sides that are both in order. */
    MERGE
  }

  private final Kind kind;
  private final Op left;
  private final Op right;
  private final @Nullable Var score;
  private final QueryScope scope;

  /** Only a merge needs to know the score. */
  public OpInOrder(Kind kind, Op left, Op right, @Nullable Var score, QueryScope scope) {
    super("in-order");
    this.kind = kind;
    this.left = left;
    this.right = right;
    this.score = score;
    this.scope = scope;
  }

  @Override
  public Op effectiveOp() {
    return kind == Kind.MERGE ? new OpUnion(left, right) : OpJoin.create(left, right);
  }

  @Override
  public Op apply(Transform transform) {
    Op newLeft = Transformer.transform(transform, left);
    return new OpInOrder(kind, newLeft, Transformer.transform(transform, right), score, scope);
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    if (kind == Kind.MERGE) {
      return QueryIter.flatMap(input, row -> merge(row, execution), execution);
    }
    QueryIterator leftRows = QC.execute(left, input, execution);
    if (kind == Kind.FOR_EACH_LEFT) {
      return QueryIter.flatMap(leftRows, row -> run(right, row, execution), execution);
    }
    QueryIterator rightRows = QC.execute(right, QueryIterRoot.create(execution), execution);
    return kind == Kind.STREAM_LEFT
        ? new HashJoin(left, leftRows, rightRows, execution)
        : new HashJoin(right, rightRows, leftRows, execution);
  }

  private QueryIterator merge(Binding row, ExecutionContext execution) {
    return new QueryIterMergeByScore(
        List.of(run(left, row, execution), run(right, row, execution)),
        Objects.requireNonNull(score),
        scope.budget().part(),
        execution);
  }

  private static QueryIterator run(Op op, Binding row, ExecutionContext execution) {
    return QC.execute(op, QueryIterSingleton.create(row, execution), execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    effectiveOp().output(out, context);
  }

  @Override
  public int hashCode() {
    return effectiveOp().hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpInOrder same
        && kind == same.kind
        && effectiveOp().equalTo(same.effectiveOp(), labels);
  }

  private final class HashJoin extends QueryIterComputed {
    private final Op streamedOp;
    private final QueryIterator streamed;
    private final QueryIterator held;
    private @Nullable RowTable table;
    private Iterator<Binding> joined = Collections.emptyIterator();

    HashJoin(Op op, QueryIterator streamed, QueryIterator held, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      this.streamedOp = op;
      this.streamed = own(streamed);
      this.held = own(held);
    }

    @Override
    protected @Nullable Binding computeNext() {
      if (table == null) {
        table = new RowTable(held, Long.MAX_VALUE, OpVars.visibleVars(streamedOp), budget);
      }
      while (!joined.hasNext()) {
        if (table.rows().isEmpty() || !streamed.hasNext()) {
          return null;
        }
        joined = table.join(streamed.next());
      }
      return joined.next();
    }
  }
}
