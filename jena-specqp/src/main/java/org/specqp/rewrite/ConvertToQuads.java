package org.specqp.rewrite;

import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpLib;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpLabel;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.core.Var;
import org.specqp.algebra.OpEachGraph;
import org.specqp.exec.QueryScope;
import org.specqp.jena.SubOperators;

/**
 * Turns algebra into the quads that TDB2 runs. Jena makes the variable of a GRAPH one more column,
 * so a sub-select inside would drop it, and limit or group all graphs together. Such a GRAPH
 * becomes an {@link OpEachGraph} instead.
 *
 * <pre>
 * (graph ?g (bgp …))      →  (quadpattern ?g …)
 * (graph ?g (project A))  →  (each-graph ?g (project A))
 * </pre>
 */
public final class ConvertToQuads {
  private final QueryScope scope;
  private int slots;

  /** Marks such a GRAPH while Jena puts the slot into its quads. */
  private record Mark(Var graph, Var slot) {}

  private ConvertToQuads(QueryScope scope) {
    this.scope = scope;
  }

  public static Op apply(Op op, boolean composed, boolean unionDefault, QueryScope scope) {
    ConvertToQuads form = new ConvertToQuads(scope);
    Op quads = Algebra.toQuadForm(composed ? form.mark(op) : op);
    quads = unionDefault ? OpLib.unionDefaultGraphQuads(quads) : quads;
    return form.slots == 0 ? quads : form.replaceMarks(quads);
  }

  private Op mark(Op op) {
    return Transformer.transformSkipService(
        new TransformCopy() {
          @Override
          public Op transform(OpGraph graph, Op inner) {
            if (!(graph.getNode() instanceof Var variable) || !hasSubSelect(inner)) {
              return super.transform(graph, inner);
            }
            Var slot = Var.alloc(ARQConstants.allocVarMarker + "graph" + slots++);
            return OpLabel.create(new Mark(variable, slot), new OpGraph(slot, inner));
          }
        },
        op);
  }

  private Op replaceMarks(Op op) {
    return Transformer.transformSkipService(
        new TransformCopy() {
          @Override
          public Op transform(OpLabel label, Op inner) {
            return label.getObject() instanceof Mark mark
                ? new OpEachGraph(new OpGraph(mark.graph, inner), mark.slot, scope)
                : super.transform(label, inner);
          }
        },
        op);
  }

  private static boolean hasSubSelect(Op op) {
    return SubOperators.of(op).stream()
        .anyMatch(
            part ->
                part instanceof OpProject
                    || part instanceof OpSlice
                    || part instanceof OpTopN
                    || part instanceof OpGroup);
  }
}
