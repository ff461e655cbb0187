package org.specqp.query.algebra;

import java.util.function.UnaryOperator;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;

/** An operator that has the rows of one of Jena's, and changes only how they are made. */
public abstract class OpWrapper extends OpExt {
  final Op inner;

  OpWrapper(String name, Op inner) {
    super(name);
    this.inner = inner;
  }

  /** Returns an operator of this kind in place of another of Jena's. */
  abstract Op around(Op other);

  /** Returns this operator with its children changed. */
  Op map(UnaryOperator<Op> change) {
    Op changed = Operators.map(inner, change);
    return changed == inner ? this : around(changed);
  }

  @Override
  public final Op effectiveOp() {
    return inner;
  }

  @Override
  public final void outputArgs(IndentedWriter out, SerializationContext context) {
    inner.output(out, context);
  }

  @Override
  public final int hashCode() {
    return inner.hashCode();
  }

  @Override
  public final boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpWrapper same
        && getClass() == same.getClass()
        && inner.equalTo(same.inner, labels);
  }
}
