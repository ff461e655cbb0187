package org.specqp.input;

import java.util.Collections;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/**
 * How files are to be read, beyond what their names and contents tell.
 *
 * @param base what bare names and relative IRIs are read against
 * @param graph takes what would go to the default graph
 * @param columns the role of each column of a table, or nothing
 * @param tablePredicate the predicate of tables that have none
 * @param lenient whether invalid scores and unknown {@code sq:} terms are only warned of
 */
public record ReadOptions(
    @Nullable String base,
    @Nullable Node graph,
    List<String> columns,
    @Nullable Node tablePredicate,
    boolean lenient) {
  public static final ReadOptions NONE = new ReadOptions(null, null, List.of(), null, false);

  /** Returns the roles in their own spelling, or refuses a list that no table could have. */
  public static List<String> roles(List<String> given) {
    List<String> roles = given.stream().map(Columns::role).toList();
    for (String role : Columns.ROLES) {
      int count = Collections.frequency(roles, role);
      if (count > 1 || (count == 0 && (role.equals("subject") || role.equals("object")))) {
        throw new BadInputException(
            "--columns " + String.join(",", given) + ": name the " + role + " exactly once");
      }
    }
    return roles;
  }

  boolean describesTables() {
    return !columns.isEmpty() || tablePredicate != null;
  }
}
