package org.specqp.cli;

import org.apache.jena.Jena;
import org.specqp.SpecQP;
import picocli.CommandLine.IVersionProvider;

/** What {@code --version} prints. */
final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() {
    return new String[] {
      String.format(
          "specqp %s (Apache Jena %s, Java %s)", SpecQP.version(), Jena.VERSION, Runtime.version())
    };
  }
}
