package org.specqp.exec;

import java.util.List;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.util.XSDNumUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.exec.QueryIterRankedGroup.Request;
import org.specqp.plan.Plan;
import org.specqp.rank.Answer;
import org.specqp.rank.Ranker;
import org.specqp.rank.Work;
import org.specqp.store.Store;
import org.specqp.store.Terms;

/** One run of a ranked group in one graph. Only the answers that it returns become RDF terms. */
abstract class QueryIterRanked extends QueryIterComputed {
  private final Store store;
  private final Request request;
  private final Binding base;
  private final RankedGroup group;
  private @Nullable GroupRun run;

  QueryIterRanked(Store store, Request request, Binding base, ExecutionContext execution) {
    super(request.table().group().scope().budget().part(), execution);
    this.store = store;
    this.request = request;
    this.base = base;
    this.group = request.table().group();
  }

  static QueryIterRanked over(
      Store store, Request request, Binding base, ExecutionContext execution) {
    boolean nothingToJoin =
        request.table().group().patterns().size() == 1
            && request.allowed().values().stream().allMatch(values -> values.size() == 1);
    return nothingToJoin
        ? new QueryIterIncrementalMerge(store, request, base, execution)
        : new QueryIterRankJoin(store, request, base, execution);
  }

  /** Returns the operators that run the plan. */
  abstract Ranker operators(Plan plan, Work work);

  @Override
  protected final @Nullable Binding computeNext() {
    if (run == null) {
      run = group.start(store, request, budget, this::operators);
    }
    for (Answer answer = run.next(); answer != null; answer = run.next()) {
      Binding row = row(run, answer);
      if (row != null) {
        return row;
      }
    }
    return null;
  }

  /** Returns null if the answer contradicts a value that Jena has substituted for a column. */
  private @Nullable Binding row(GroupRun current, Answer answer) {
    List<Node> columns = request.table().columns();
    int variables = group.variables().size();
    Terms terms = store.terms();
    BindingBuilder row = base.isEmpty() ? Binding.builder() : Binding.builder(base);
    for (int column = 0; column < columns.size(); column++) {
      Node value;
      if (column < variables) {
        value = terms.node(answer.binding()[column]);
      } else if (column == variables) {
        value =
            NodeFactory.createLiteralDT(
                XSDNumUtils.stringForm(answer.score()), XSDDatatype.XSDdouble);
      } else {
        value = request.why().of(current, answer);
      }
      Node target = columns.get(column);
      if (target instanceof Var variable && !row.contains(variable)) {
        row.add(variable, value);
      } else if (!value.equals(target instanceof Var variable ? row.get(variable) : target)) {
        return null;
      }
    }
    return row.build();
  }
}
