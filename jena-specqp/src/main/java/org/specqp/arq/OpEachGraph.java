package org.specqp.arq;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.io.IndentedWriter;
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
import org.apache.jena.sparql.engine.iterator.QueryIterAssignVarValue;
import org.apache.jena.sparql.engine.iterator.QueryIterRoot;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.apache.jena.sparql.util.NodeIsomorphismMap;
import org.jspecify.annotations.Nullable;

/** {@code GRAPH ?g} in quad form, run anew in each graph and joined with its input. */
final class OpEachGraph extends OpExt {
  private static final long BATCH = 10_000;

  private final OpGraph names;
  private final Var slot;
  private final Op inner;
  private final QueryScope scope;

  /**
   * Takes a variable or a name for the graph.
   *
   * @param slot stands for the graph in the inner operator's quads
   */
  OpEachGraph(Node graph, Var slot, Op inner, QueryScope scope) {
    super("each-graph");
    this.names = new OpGraph(graph, inner);
    this.slot = slot;
    this.inner = inner;
    this.scope = scope;
  }

  @Override
  public Op effectiveOp() {
    return names;
  }

  @Override
  public Op apply(Transform transform) {
    return inPlaceOf(names.apply(transform, Transformer.transform(transform, inner)));
  }

  /** A transform may have put a name in the variable's place, and LATERAL binds it again. */
  private Op inPlaceOf(Op changed) {
    if (changed instanceof OpGraph graph) {
      return new OpEachGraph(graph.getNode(), slot, graph.getSubOp(), scope);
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
    names.output(out, context);
  }

  @Override
  public int hashCode() {
    return names.hashCode();
  }

  @Override
  public boolean equalTo(Op other, NodeIsomorphismMap labels) {
    return other instanceof OpEachGraph same && names.equalTo(same.names, labels);
  }

  private final class Rows extends QueryIterComputed {
    private final QueryIterator input;
    private @Nullable RowTable given;
    private Iterator<Node> graphs = Collections.emptyIterator();
    private @Nullable QueryIterator inGraph;
    private Iterator<Binding> joined = Collections.emptyIterator();

    Rows(QueryIterator input, ExecutionContext execution) {
      super(scope.budget().part(), execution);
      this.input = own(input);
    }

    @Override
    @Nullable Binding computeNext() {
      while (!joined.hasNext()) {
        if (given != null && inGraph != null && inGraph.hasNext()) {
          joined = given.join(inGraph.next());
        } else if (graphs.hasNext()) {
          if (inGraph != null) {
            disown(inGraph);
          }
          inGraph = own(run(graphs.next()));
        } else if (input.hasNext()) {
          budget.close();
          given = new RowTable(input, BATCH, OpVars.visibleVars(names), budget);
          graphs = scope.graphs().names(wanted(given.rows())).iterator();
        } else {
          return null;
        }
      }
      return joined.next();
    }

    private @Nullable Set<Node> wanted(List<Binding> rows) {
      Node graph = names.getNode();
      return graph instanceof Var variable ? Restrictions.ofRows(rows, variable) : Set.of(graph);
    }

    private QueryIterator run(Node name) {
      ExecutionContext execution = getExecContext();
      Op op = Substitute.substitute(inner, slot, name);
      QueryIterator rows = QC.execute(op, QueryIterRoot.create(execution), execution);
      return names.getNode() instanceof Var variable
          ? new QueryIterAssignVarValue(rows, variable, name, execution)
          : rows;
    }
  }
}
