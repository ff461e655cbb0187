package org.specqp.oracle;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.lib.SetUtils;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpLateral;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.NamedGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.engine.iterator.QueryIterAssign;
import org.apache.jena.sparql.engine.iterator.QueryIterGroup;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.main.OpExecutor;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.path.PathLib;
import org.apache.jena.sparql.util.Context;

/**
 * Evaluates algebra by SPARQL's definitions, bottom up and in lists. Jena lends it only paths,
 * expressions, sorting and aggregates. The outer row of an EXISTS or a LATERAL is in scope in every
 * pattern, except where a sub-select hides it.
 */
public final class NaiveSparql extends OpExecutor {
  private static final int MOST_ROWS = 3000;

  /**
   * Gives the answers of the ranked patterns that a {@code SERVICE <name> {}} stands for, in a
   * graph.
   */
  private final BiFunction<Node, Node, List<Binding>> tables;

  /**
   * The query is too large to be tried. A cancellation, since a FILTER would swallow anything else.
   */
  public static final class TooLarge extends QueryCancelledException {
    private static final long serialVersionUID = 1L;
  }

  private NaiveSparql(ExecutionContext execution, BiFunction<Node, Node, List<Binding>> tables) {
    super(execution);
    this.tables = tables;
  }

  public static List<Binding> rows(
      Query query, DatasetGraph dataset, BiFunction<Node, Node, List<Binding>> tables) {
    Context context = ARQ.getContext().copy();
    QC.setFactory(context, each -> new NaiveSparql(each, tables));
    ExecutionContext execution = ExecutionContext.create(dataset, context);
    return dataset.calculateRead(
        () ->
            new NaiveSparql(execution, tables)
                .evaluate(Algebra.compile(query), BindingFactory.empty()));
  }

  /** Jena's EXISTS comes here. */
  @Override
  protected QueryIterator exec(Op op, QueryIterator input) {
    return iterator(Iter.asStream(input).flatMap(outer -> evaluate(op, outer).stream()).toList());
  }

  private QueryIterator iterator(List<Binding> rows) {
    return QueryIterPlainWrapper.create(rows.iterator(), execCxt);
  }

  private List<Binding> evaluate(Op op, Binding outer) {
    List<Binding> rows =
        op instanceof Op2 binary
            ? binary(binary, outer)
            : op instanceof Op1 unary ? unary(unary, outer) : leaf(op, outer);
    if (rows.size() > MOST_ROWS) {
      throw new TooLarge();
    }
    return rows;
  }

  private List<Binding> leaf(Op op, Binding outer) {
    if (op instanceof OpTable values) {
      return join(List.of(outer), Iter.toList(values.getTable().rows()));
    }
    if (op instanceof OpSequence steps) {
      return steps.getElements().stream()
          .map(step -> evaluate(step, outer))
          .reduce(List.of(outer), NaiveSparql::join);
    }
    Graph graph = execCxt.getActiveGraph();
    if (op instanceof OpPath path) {
      return Iter.toList(PathLib.execTriplePath(outer, path.getTriplePath(), execCxt));
    }
    List<Binding> rows = List.of(outer);
    for (Triple pattern : ((OpBGP) op).getPattern()) {
      List<Binding> matches = new ArrayList<>();
      graph
          .find()
          .forEach(
              triple -> {
                Map<Var, Node> values = new HashMap<>();
                if (Oracle.unify(pattern, triple, values)) {
                  matches.add(row(values));
                }
              });
      rows = join(rows, matches);
    }
    return rows;
  }

  public static Binding row(Map<Var, Node> values) {
    BindingBuilder row = Binding.builder();
    values.forEach(row::add);
    return row.build();
  }

  private List<Binding> unary(Op1 op, Binding outer) {
    if (op instanceof OpService table) {
      Node graph =
          execCxt.getActiveGraph() instanceof NamedGraph named && named.getGraphName() != null
              ? named.getGraphName()
              : Quad.defaultGraphIRI;
      return join(List.of(outer), tables.apply(table.getService(), graph));
    } else if (op instanceof OpGraph graph) {
      return inGraphs(graph, outer);
    } else if (op instanceof OpProject select) {
      return join(
          List.of(outer),
          evaluate(select.getSubOp(), only(outer, select.getVars()::contains)).stream()
              .map(row -> only(row, select.getVars()::contains))
              .toList());
    }
    List<Binding> rows = evaluate(op.getSubOp(), outer);
    if (op instanceof OpFilter filter) {
      return rows.stream().filter(row -> filter.getExprs().isSatisfied(row, execCxt)).toList();
    } else if (op instanceof OpExtend bind) {
      return Iter.toList(new QueryIterAssign(iterator(rows), bind.getVarExprList(), execCxt, true));
    } else if (op instanceof OpGroup group) {
      return join(
          List.of(outer),
          Iter.toList(
              new QueryIterGroup(
                  iterator(rows), group.getGroupVars(), group.getAggregators(), execCxt)));
    } else if (op instanceof OpOrder order) {
      return rows.stream().sorted(new BindingComparator(order.getConditions(), execCxt)).toList();
    } else if (op instanceof OpSlice slice) {
      return rows.stream()
          .skip(Math.max(0, slice.getStart()))
          .limit(slice.getLength() < 0 ? Long.MAX_VALUE : slice.getLength())
          .toList();
    }
    // A table's own score is no column of DISTINCT *.
    return rows.stream()
        .map(
            row ->
                only(
                    row,
                    variable ->
                        outer.contains(variable)
                            || (variable.isNamedVar() && !variable.getName().startsWith("table"))))
        .distinct()
        .toList();
  }

  private List<Binding> inGraphs(OpGraph op, Binding outer) {
    List<Binding> rows = new ArrayList<>();
    for (Node name : Iter.toList(execCxt.getDataset().listGraphNodes())) {
      if (op.getNode().isVariable() || op.getNode().equals(name)) {
        NaiveSparql inside =
            new NaiveSparql(
                ExecutionContext.copyChangeActiveGraph(
                    execCxt, execCxt.getDataset().getGraph(name)),
                tables);
        rows.addAll(
            join(
                inside.evaluate(op.getSubOp(), outer),
                List.of(
                    op.getNode() instanceof Var variable
                        ? BindingFactory.binding(variable, name)
                        : outer)));
      }
    }
    return rows;
  }

  private List<Binding> binary(Op2 op, Binding outer) {
    List<Binding> left = evaluate(op.getLeft(), outer);
    if (op instanceof OpLateral) {
      return left.stream().flatMap(row -> evaluate(op.getRight(), row).stream()).toList();
    }
    List<Binding> right = evaluate(op.getRight(), outer);
    if (op instanceof OpUnion) {
      return Stream.concat(left.stream(), right.stream()).toList();
    } else if (op instanceof OpLeftJoin optional) {
      return left.stream()
          .flatMap(
              row -> {
                List<Binding> joined =
                    join(List.of(row), right).stream()
                        .filter(
                            both ->
                                optional.getExprs() == null
                                    || optional.getExprs().isSatisfied(both, execCxt))
                        .toList();
                return joined.isEmpty() ? Stream.of(row) : joined.stream();
              })
          .toList();
    } else if (op instanceof OpMinus) {
      // An outer variable links the two sides only if both have it too.
      Set<Var> shared =
          SetUtils.intersection(
              OpVars.visibleVars(op.getLeft()), OpVars.visibleVars(op.getRight()));
      return left.stream()
          .filter(
              row ->
                  right.stream()
                      .noneMatch(
                          other ->
                              Algebra.compatible(row, other)
                                  && shared.stream()
                                      .anyMatch(
                                          variable ->
                                              row.contains(variable) && other.contains(variable))))
          .toList();
    }
    return join(left, right);
  }

  private static List<Binding> join(List<Binding> left, List<Binding> right) {
    List<Binding> joined =
        left.stream()
            .flatMap(row -> right.stream().map(other -> Algebra.merge(row, other)))
            .filter(Objects::nonNull)
            .limit(MOST_ROWS + 1)
            .toList();
    if (joined.size() > MOST_ROWS) {
      throw new TooLarge();
    }
    return joined;
  }

  private static Binding only(Binding row, Predicate<Var> kept) {
    BindingBuilder part = Binding.builder();
    row.forEach(
        (variable, value) -> {
          if (kept.test(variable)) {
            part.add(variable, value);
          }
        });
    return part.build();
  }
}
