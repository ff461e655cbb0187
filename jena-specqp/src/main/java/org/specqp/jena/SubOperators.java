package org.specqp.jena;

import java.util.ArrayList;
import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVisitorByType;
import org.apache.jena.sparql.algebra.op.Op0;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.walker.Walker;

/** Lists Jena's operators in a piece of algebra, those inside EXISTS too. */
public final class SubOperators extends OpVisitorByType {
  private final List<Op> found = new ArrayList<>();

  private SubOperators() {}

  public static List<Op> of(Op op) {
    SubOperators parts = new SubOperators();
    Walker.walk(op, parts);
    return parts.found;
  }

  @Override
  protected void visit0(Op0 op) {
    found.add(op);
  }

  @Override
  protected void visit1(Op1 op) {
    found.add(op);
  }

  @Override
  protected void visit2(Op2 op) {
    found.add(op);
  }

  @Override
  protected void visitN(OpN op) {
    found.add(op);
  }

  @Override
  protected void visitFilter(OpFilter op) {
    found.add(op);
  }

  @Override
  protected void visitLeftJoin(OpLeftJoin op) {
    found.add(op);
  }
}
