package org.specqp.cli;

import java.util.Map;
import java.util.function.Supplier;
import org.apache.jena.irix.IRIException;
import org.apache.jena.irix.IRIx;
import org.apache.jena.sparql.core.DatasetGraph;
import org.specqp.host.UserText;

/** Reads the IRIs in flags: in full, in angle brackets, or with a prefix that the data declares. */
record Iris(Supplier<Map<String, String>> declared) {
  static final Iris STANDARD = new Iris(Map::of);

  static Iris declaredIn(DatasetGraph data) {
    return new Iris(() -> data.calculateRead(() -> data.prefixes().getMappingCopy()));
  }

  String expand(String flag, String text) {
    String iri = spelledOut(flag, text);
    try {
      if (IRIx.create(iri).isRelative()) {
        throw new UsageException(flag + " needs a full IRI, not " + text);
      }
    } catch (IRIException e) {
      throw new UsageException(flag + " needs an IRI: " + e.getMessage(), e);
    }
    return iri;
  }

  private String spelledOut(String flag, String text) {
    if (text.startsWith("<") && text.endsWith(">")) {
      return text.substring(1, text.length() - 1);
    }
    int colon = text.indexOf(':');
    if (colon < 0 || UserText.isFullIri(text)) {
      return text;
    }
    String prefix = text.substring(0, colon);
    String namespace = UserText.STANDARD_PREFIXES.get(prefix);
    if (namespace == null) {
      namespace = declared.get().get(prefix);
    }
    if (namespace == null) {
      throw new UsageException(
          String.format(
              "%s %s: the data does not declare the prefix \"%s:\"; give the full IRI, in <> if"
                  + " it has no //",
              flag, text, prefix));
    }
    return namespace + text.substring(colon + 1);
  }
}
