package org.specqp.store;

/** Steps through a relation's distinct objects along an {@link Axis}. */
public interface ValueCursor {
  /** Moves to the next object, if there is one. Objects that share a position come in any order. */
  boolean next();

  long id();

  double position();
}
