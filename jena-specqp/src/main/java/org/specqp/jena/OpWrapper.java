package org.specqp.jena;

import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;

/** An operator that has the rows of the one inside it, and changes only how that one is run. */
public abstract class OpWrapper extends OpExt {
  protected final Op inner;

  protected OpWrapper(String name, Op inner) {
    super(name);
    this.inner = inner;
  }

  /** Returns an operator of this kind around another. */
  protected abstract Op around(Op other);

  @Override
  public final Op effectiveOp() {
    return inner;
  }

  @Override
  public final Op apply(Transform transform) {
    return around(Transformer.transform(transform, inner));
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
