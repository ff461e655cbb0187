package org.specqp.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The IRI that names in data files are read against. */
final class BaseFlag {
  @Option(
      names = "--base",
      paramLabel = "IRI",
      description = "What a table's bare names, and relative IRIs, are read against.")
  @Nullable String text;

  @Nullable String iri() {
    return text == null ? null : Iris.STANDARD.expand("--base", text);
  }
}
