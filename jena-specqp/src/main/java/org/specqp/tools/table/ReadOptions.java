package org.specqp.tools.table;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;

/** How files are to be read, beyond what their names and contents tell. Immutable. */
public final class ReadOptions {
  public static final ReadOptions NONE = new ReadOptions();

  private @Nullable String base;
  private @Nullable Node graph;
  private List<String> columns = List.of();
  private @Nullable Node tablePredicate;
  private boolean lenient;
  private boolean inlinksIfUnscored;
  private boolean skipsBadLines;
  private @Nullable Path badLinesFile;
  private @Nullable String key;
  private @Nullable String split;
  private Map<String, ColumnKind> kinds = Map.of();

  private ReadOptions() {}

  private ReadOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = new ReadOptions();
    copy.base = base;
    copy.graph = graph;
    copy.columns = columns;
    copy.tablePredicate = tablePredicate;
    copy.lenient = lenient;
    copy.inlinksIfUnscored = inlinksIfUnscored;
    copy.skipsBadLines = skipsBadLines;
    copy.badLinesFile = badLinesFile;
    copy.key = key;
    copy.split = split;
    copy.kinds = kinds;
    change.accept(copy);
    return copy;
  }

  /** Sets what bare names and relative IRIs are read against. */
  public ReadOptions withBase(@Nullable String iri) {
    return with(copy -> copy.base = iri);
  }

  /** Sets the graph that takes what would go to the default graph. */
  public ReadOptions withGraph(Node name) {
    return with(copy -> copy.graph = name);
  }

  /** Sets the role of each column of a table, or refuses a list that no table could have. */
  public ReadOptions withColumns(List<String> given) {
    List<String> roles = given.stream().map(Columns::role).toList();
    for (String role : Columns.ROLES) {
      int count = Collections.frequency(roles, role);
      if (count > 1 || (count == 0 && (role.equals("subject") || role.equals("object")))) {
        throw new BadInputException(
            "--columns " + String.join(",", given) + ": name the " + role + " exactly once");
      }
    }
    return with(copy -> copy.columns = roles);
  }

  /** Sets the predicate of tables that have none. */
  public ReadOptions withTablePredicate(Node predicate) {
    return with(copy -> copy.tablePredicate = predicate);
  }

  /** Sets whether invalid scores and unknown {@code sq:} terms are only warned of. */
  public ReadOptions withLenient(boolean on) {
    return with(copy -> copy.lenient = on);
  }

  /** Has a new database scored by in-links, if its files turn out to have no score. */
  public ReadOptions withInlinksIfUnscored() {
    return with(copy -> copy.inlinksIfUnscored = true);
  }

  public ReadOptions withSkipsBadLines(boolean on) {
    return with(copy -> copy.skipsBadLines = on);
  }

  public ReadOptions withBadLinesFile(Path file) {
    return with(copy -> copy.badLinesFile = file);
  }

  /** Makes tables ones of entities, which this column names. */
  public ReadOptions withKey(String column) {
    if (column.isBlank()) {
      throw new BadInputException("--key needs the name of a column, as the header has it");
    }
    return with(copy -> copy.key = column.strip());
  }

  public ReadOptions withSplit(String separator) {
    if (separator.isEmpty()) {
      throw new BadInputException("--split needs the character between values, such as '|'");
    }
    return with(copy -> copy.split = separator);
  }

  public ReadOptions withKind(String column, String kind) {
    Map<String, ColumnKind> all = new LinkedHashMap<>(kinds);
    all.put(column.strip(), ColumnKind.named(kind));
    return with(copy -> copy.kinds = all);
  }

  /** Refuses options that contradict each other. */
  public void check() {
    if (key != null && describesTables()) {
      throw new BadInputException(
          "give either --key, for a table of entities, or --columns and --table-predicate, for"
              + " one of triples");
    }
    if (key == null && (split != null || !kinds.isEmpty())) {
      throw new BadInputException("--split and --as are for a table of entities; give its --key");
    }
    if (!columns.isEmpty() && columns.contains("predicate") == (tablePredicate != null)) {
      throw new BadInputException(
          "give either a predicate in --columns or --table-predicate IRI, for all rows");
    }
  }

  public @Nullable String base() {
    return base;
  }

  public @Nullable Node graph() {
    return graph;
  }

  List<String> columns() {
    return columns;
  }

  @Nullable Node tablePredicate() {
    return tablePredicate;
  }

  public boolean lenient() {
    return lenient;
  }

  public boolean inlinksIfUnscored() {
    return inlinksIfUnscored;
  }

  public boolean skipsBadLines() {
    return skipsBadLines;
  }

  public @Nullable Path badLinesFile() {
    return badLinesFile;
  }

  public @Nullable String key() {
    return key;
  }

  @Nullable String split() {
    return split;
  }

  Map<String, ColumnKind> kinds() {
    return kinds;
  }

  public boolean describesTables() {
    return !columns.isEmpty() || tablePredicate != null;
  }
}
