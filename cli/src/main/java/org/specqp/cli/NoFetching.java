package org.specqp.cli;

import org.apache.jena.query.ARQ;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.sparql.modify.UpdateEngineRegistry;
import org.specqp.host.OfflineJsonLd;

/**
 * While open, keeps requests from making this process read a file or URL: by SERVICE, by LOAD, or
 * by the context of uploaded JSON-LD. FROM needs nothing, as it picks among the dataset's graphs.
 */
final class NoFetching implements AutoCloseable {
  private final boolean serviceWasAllowed = ARQ.globalServiceAllowed;
  private final ServerUpdates withoutLoad;

  private NoFetching(ServerUpdates withoutLoad) {
    this.withoutLoad = withoutLoad;
  }

  static NoFetching begin(ServerUpdates updates) {
    NoFetching ban = new NoFetching(updates);
    ARQ.globalServiceAllowed = false;
    UpdateEngineRegistry.addFactory(ban.withoutLoad);
    RIOT.getContext()
        .set(
            LangJSONLD11.JSONLD_OPTIONS,
            OfflineJsonLd.options(
                "This server fetches nothing: put the JSON-LD context in the document"));
    return ban;
  }

  @Override
  public void close() {
    RIOT.getContext().remove(LangJSONLD11.JSONLD_OPTIONS);
    UpdateEngineRegistry.removeFactory(withoutLoad);
    ARQ.globalServiceAllowed = serviceWasAllowed;
  }
}
