package org.specqp.cli;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdErrorCode;
import com.apicatalog.jsonld.JsonLdOptions;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.QueryBuildException;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.modify.UpdateEngine;
import org.apache.jena.sparql.modify.UpdateEngineFactory;
import org.apache.jena.sparql.modify.UpdateEngineMain;
import org.apache.jena.sparql.modify.UpdateEngineRegistry;
import org.apache.jena.sparql.modify.UpdateEngineWorker;
import org.apache.jena.sparql.modify.request.UpdateLoad;
import org.apache.jena.sparql.modify.request.UpdateVisitor;
import org.apache.jena.sparql.util.Context;

/**
 * While open, keeps requests from making this process read a file or URL: by SERVICE, by LOAD, or
 * by the context of uploaded JSON-LD. FROM needs nothing, as it picks among the dataset's graphs.
 */
final class NoFetching implements AutoCloseable {
  private final boolean serviceWasAllowed = ARQ.globalServiceAllowed;
  private final UpdateEngineFactory withoutLoad = new WithoutLoad();

  private NoFetching() {}

  static NoFetching begin() {
    NoFetching ban = new NoFetching();
    ARQ.globalServiceAllowed = false;
    UpdateEngineRegistry.addFactory(ban.withoutLoad);
    RIOT.getContext()
        .set(
            LangJSONLD11.JSONLD_OPTIONS,
            new JsonLdOptions(
                (address, options) -> {
                  throw new JsonLdError(
                      JsonLdErrorCode.LOADING_DOCUMENT_FAILED,
                      "This server fetches nothing: put the JSON-LD context in the document");
                }));
    return ban;
  }

  @Override
  public void close() {
    RIOT.getContext().remove(LangJSONLD11.JSONLD_OPTIONS);
    UpdateEngineRegistry.removeFactory(withoutLoad);
    ARQ.globalServiceAllowed = serviceWasAllowed;
  }

  private static final class WithoutLoad implements UpdateEngineFactory {
    @Override
    public boolean accept(DatasetGraph dataset, Context context) {
      return true;
    }

    @Override
    public UpdateEngine create(DatasetGraph dataset, Binding input, Context settings) {
      return new UpdateEngineMain(dataset, input, settings) {
        @Override
        protected UpdateVisitor prepareWorker() {
          return new UpdateEngineWorker(dataset, input, context) {
            @Override
            public void visit(UpdateLoad load) {
              throw new QueryBuildException(
                  "This server does not LOAD files or URLs: send the data itself instead");
            }
          };
        }
      };
    }
  }
}
