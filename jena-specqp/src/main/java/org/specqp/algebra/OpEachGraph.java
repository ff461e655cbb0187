package org.specqp.algebra;

import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.OpExt;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterAssignVarValue;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.specqp.exec.QueryIterBatchJoin;
import org.specqp.exec.QueryScope;

/** {@code GRAPH ?g} in quad form, run anew in each graph and joined with its input. */
public final class OpEachGraph extends OpExt {
  private final OpGraph graph;
  private final Var slot;
  private final QueryScope scope;

  /** In the quads inside the GRAPH, the slot stands for the graph's name. */
  public OpEachGraph(OpGraph graph, Var slot, QueryScope scope) {
    super("each-graph");
    this.graph = graph;
    this.slot = slot;
    this.scope = scope;
  }

  @Override
  public Op effectiveOp() {
    return graph;
  }

  @Override
  public Op apply(Transform transform) {
    return inPlaceOf(graph.apply(transform, Transformer.transform(transform, graph.getSubOp())));
  }

  /** A transform may have put a name in the variable's place, and LATERAL binds it again. */
  private Op inPlaceOf(Op changed) {
    if (changed instanceof OpGraph other) {
      return new OpEachGraph(other, slot, scope);
    }
    return changed instanceof OpExtendAssign restored
        ? restored.copy(inPlaceOf(restored.getSubOp()))
        : this;
  }

  @Override
  public QueryIterator eval(QueryIterator input, ExecutionContext execution) {
    return new Rows(input, execution);
  }

  @Override
  public void outputArgs(IndentedWriter out, SerializationContext context) {
    graph.output(out, context);
  }

  @Override
  public int hashCode() {
    return graph.hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpEachGraph same && graph.equalTo(same.graph, labels);
  }

  private final class Rows extends QueryIterBatchJoin {
    Rows(QueryIterator input, ExecutionContext execution) {
      super(input, BATCH, scope.budget().part(), execution);
    }

    @Override
    protected Set<Var> variables() {
      return OpVars.visibleVars(graph);
    }

    @Override
    protected QueryIterator run(List<Binding> given) {
      List<Node> names = scope.graphs().names(valuesOf(graph.getNode(), given));
      Iterator<Binding> slots =
          Iter.map(names.iterator(), name -> BindingFactory.binding(slot, name));
      ExecutionContext execution = getExecContext();
      return QueryIter.flatMap(
          QueryIterPlainWrapper.create(slots, execution), this::inOneGraph, execution);
    }

    private QueryIterator inOneGraph(Binding filled) {
      ExecutionContext execution = getExecContext();
      Op op = Substitute.substitute(graph.getSubOp(), filled);
      QueryIterator rows = QC.execute(op, QueryIterRoot.create(execution), execution);
      return graph.getNode() instanceof Var variable
          ? new QueryIterAssignVarValue(rows, variable, filled.get(slot), execution)
          : rows;
    }
  }
}
