package org.specqp.query.syntax;

import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.AlgebraGenerator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpModifier;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementExists;
import org.apache.jena.sparql.syntax.ElementGroup;
import org.apache.jena.sparql.syntax.ElementNamedGraph;
import org.apache.jena.sparql.syntax.ElementNotExists;
import org.apache.jena.sparql.syntax.ElementService;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.query.algebra.ExistsCall;
import org.specqp.query.algebra.Expressions;
import org.specqp.query.algebra.OpRanked;
import org.specqp.query.algebra.Operators;
import org.specqp.query.exec.Demand;
import org.specqp.query.exec.Importance;
import org.specqp.query.exec.QueryScope;
import org.specqp.query.exec.RankedTable;

/** Jena's translation of a query into algebra, in which ranked groups become {@link OpRanked}. */
public final class RankingCompiler extends AlgebraGenerator {
  private final QueryScope scope;
  private final Context context;

  /** The graph that the innermost GRAPH names, unless it has a variable. */
  private @Nullable Node graph;

  private int variables;

  public RankingCompiler(QueryScope scope, Context context) {
    super(context);
    this.scope = scope;
    this.context = context;
  }

  /** Compiles a query that the engine accepted, for its calls or else because of rankAll. */
  public Op compileQuery(Query query) {
    return detachExists(RankingCalls.anywhere(query) ? compile(query) : compileAll(query));
  }

  private Op compileAll(Query query) {
    GroupRewriter where = rewriter(query.getQueryPattern());
    Var score = where.wholeGroup().score();
    Op rows = compile(where.rewrite());
    Op op = compileModifiers(query, rows);
    return sortedBy(score, op);
  }

  private static Op sortedBy(Var score, Op op) {
    if (op instanceof OpModifier modifier) {
      Op below = modifier.getSubOp();
      return modifier.copy(op instanceof OpProject ? sorted(score, below) : sortedBy(score, below));
    }
    return sorted(score, op);
  }

  private static Op sorted(Var score, Op op) {
    return new OpOrder(op, List.of(new SortCondition(score, Query.ORDER_DESCENDING)));
  }

  @Override
  public Op compile(Query query) {
    List<Expr> modifiers = RankingCalls.modifiers(query);
    if (modifiers.stream().noneMatch(RankingCalls::anywhere)) {
      return super.compile(query);
    }
    if (query.hasGroupBy()
        && RankingCalls.afterGrouping(query).stream().anyMatch(RankingCompiler::ranks)) {
      throw new BadInputException(
          "In a query that groups its rows, sq:score() and sq:why() must be inside an aggregate,"
              + " as in MAX(sq:score()).");
    }
    GroupRewriter where = rewriter(query.getQueryPattern());
    modifiers.forEach(where::claim);
    Op rows = compile(where.rewrite());
    Op op = compileModifiers(query, rows);
    return replaceCalls(op, rows, where);
  }

  /** Changes the expressions of the operators above a query's WHERE clause. */
  private static Op replaceCalls(Op op, Op rows, GroupRewriter where) {
    return op == rows
        ? op
        : Operators.mapExpressions(
            Operators.map(op, child -> replaceCalls(child, rows, where)), where::replaceCalls);
  }

  /**
   * Puts our EXISTS in the place of each of Jena's that has nothing to rank. On its way it meets
   * all that is not ranked, and checks it.
   */
  private Op detachExists(Op op) {
    return Operators.bottomUp(
        op,
        each -> {
          RankedOnly.refuseIn(each);
          return Operators.mapExpressions(
              each, expression -> Expressions.bottomUp(expression, this::detachExists));
        });
  }

  private Expr detachExists(Expr part) {
    RankedOnly.refuseIn(part);
    return part instanceof ExprFunctionOp exists ? exists(exists) : part;
  }

  /** Compiles an EXISTS or a NOT EXISTS. */
  Expr exists(ExprFunctionOp exists) {
    Expr found =
        ExistsCall.of(
            detachExists(
                RankingCalls.anywhere(exists.getElement())
                    ? compile(exists.getElement())
                    : exists.getGraphPattern()));
    return exists instanceof E_NotExists ? new E_LogicalNot(found) : found;
  }

  private static boolean ranks(Expr expression) {
    return RankingCalls.directly(SQ.SCORE, expression) || RankingCalls.directly(SQ.WHY, expression);
  }

  private GroupRewriter rewriter(@Nullable Element pattern) {
    if (pattern instanceof ElementGroup group) {
      return new GroupRewriter(group, this, context);
    }
    ElementGroup group = new ElementGroup();
    if (pattern != null) {
      group.addElement(pattern);
    }
    return new GroupRewriter(group, this, context);
  }

  @Override
  protected Op compileElementGroup(ElementGroup group) {
    if (group instanceof Compiled compiled) {
      return compiled.op;
    }
    for (Element element : group.getElements()) {
      Expr expression = RankingCalls.expression(element);
      if (expression != null
          && !(group instanceof Rewritten)
          && RankingCalls.anywhere(expression)) {
        return super.compileElementGroup(rewriter(group).rewrite());
      }
    }
    return super.compileElementGroup(group);
  }

  @Override
  protected Op compileElementSubquery(ElementSubQuery subQuery) {
    return compile(subQuery.getQuery());
  }

  @Override
  protected Op compileElementService(ElementService service) {
    if (RankingCalls.isLocal(service) && RankingCalls.anywhere(service.getElement())) {
      throw new BadInputException(
          "sq:score() cannot rank inside SERVICE <%s>, which the service enhancer runs without Spec-QP. Write LATERAL { … } in place of a loop, and a plain { … } otherwise."
              .formatted(service.getServiceNode().getURI()));
    }
    return new AlgebraGenerator(context).compile(service);
  }

  @Override
  protected Op compileElementExists(Op current, ElementExists element) {
    return Operators.filter(
        List.of(ExistsCall.of(detachExists(compile(element.getElement())))), current);
  }

  @Override
  protected Op compileElementNotExists(Op current, ElementNotExists element) {
    return Operators.filter(
        List.of(new E_LogicalNot(ExistsCall.of(detachExists(compile(element.getElement()))))),
        current);
  }

  @Override
  protected Op compileElementGraph(ElementNamedGraph element) {
    Node outer = graph;
    graph = element.getGraphNameNode().isVariable() ? null : element.getGraphNameNode();
    Op op = super.compileElementGraph(element);
    graph = outer;
    return op;
  }

  /** Returns a variable that no query can spell, and that {@code SELECT *} leaves out. */
  Var newVariable() {
    return Var.alloc(ARQConstants.allocVarMarker + "sq" + variables++);
  }

  /** Returns an element that compiles to the table of a group's answers. */
  Element table(Map<Triple, Importance> patterns, Var score, @Nullable Var why) {
    return new Compiled(
        new OpRanked(new RankedTable(scope.group(patterns), score, why, graph, Demand.ALL)));
  }

  /** A group in which no call is left to replace. */
  static final class Rewritten extends ElementGroup {}

  private static final class Compiled extends ElementGroup {
    final Op op;

    Compiled(Op op) {
      this.op = op;
    }
  }
}
