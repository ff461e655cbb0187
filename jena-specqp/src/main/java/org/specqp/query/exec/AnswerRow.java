package org.specqp.query.exec;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.impl.LiteralLabelFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBase;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.util.XSDNumUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.rank.join.Answer;
import org.specqp.store.Terms;

/** An answer as a row. Each term is made when it is first asked for, which most never are. */
final class AnswerRow extends BindingBase {
  private final Columns columns;
  private final long[] ids;
  private final @Nullable Node[] terms;
  private final @Nullable Answer answer;
  private final int place;

  /** What the rows of one run share. */
  interface Columns {
    /** The first of them have an id each, and those with {@link Terms#ANY} are unbound. */
    List<Var> variables();

    Node term(int column, AnswerRow row);

    /** Returns about the value of a column, or NaN if it is not a number. */
    double number(int column, AnswerRow row);
  }

  AnswerRow(Columns columns, long[] ids, @Nullable Answer answer, int place) {
    super(null);
    this.columns = columns;
    this.ids = ids;
    this.answer = answer;
    this.place = place;
    this.terms = new Node[columns.variables().size()];
  }

  /** Returns which row it is, for columns that keep their values themselves. */
  int place() {
    return place;
  }

  long[] ids() {
    return ids;
  }

  Answer answer() {
    return Objects.requireNonNull(answer);
  }

  Columns columns() {
    return columns;
  }

  /** Tells whether an expression is the variable of this answer's score, which follows the ids. */
  boolean isScore(Expr expression) {
    return answer != null
        && expression.isVariable()
        && expression.asVar().equals(columns.variables().get(ids.length));
  }

  /**
   * Returns about the value of a variable, or NaN if it is not a number, without making its term.
   */
  double number(Var variable) {
    int column = column(variable);
    return column < 0 ? Double.NaN : columns.number(column, this);
  }

  private int column(Var variable) {
    int column = columns.variables().indexOf(variable);
    return column >= 0 && column < ids.length && ids[column] == Terms.ANY ? -1 : column;
  }

  @Override
  protected Iterator<Var> vars1() {
    return Iter.filter(columns.variables().iterator(), this::contains1);
  }

  @Override
  protected int size1() {
    return (int) Iter.count(vars1());
  }

  @Override
  protected boolean isEmpty1() {
    return !vars1().hasNext();
  }

  @Override
  protected boolean contains1(Var variable) {
    return column(variable) >= 0;
  }

  @Override
  protected @Nullable Node get1(Var variable) {
    int column = column(variable);
    if (column >= 0 && terms[column] == null) {
      terms[column] = columns.term(column, this);
    }
    return column < 0 ? null : terms[column];
  }

  @Override
  protected Binding detachWithOriginalParent() {
    return BindingFactory.copy(this);
  }

  @Override
  protected Binding detachWithNewParent(Binding newParent) {
    return BindingFactory.copy(this);
  }

  /** Any other way to make the term parses its text again, which is an eighth of a quick query. */
  @SuppressWarnings("deprecation")
  static Node score(double value) {
    return NodeFactory.createLiteral(
        LiteralLabelFactory.createIncludingValue(
            XSDNumUtils.stringForm(value), value, XSDDatatype.XSDdouble));
  }
}
