package org.specqp.fuseki.jena;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import org.apache.jena.fuseki.servlets.HttpAction;
import org.apache.jena.fuseki.servlets.PatchApply;
import org.apache.jena.fuseki.servlets.ServletOps;
import org.apache.jena.rdfpatch.changes.RDFChangesApply;
import org.apache.jena.rdfpatch.text.RDFPatchReaderText;
import org.apache.jena.riot.RiotException;
import org.apache.jena.sparql.core.DatasetGraph;

/**
 * The RDF Patch endpoint. That of Fuseki 5.6.0 and 6.2.0 takes a syntax error for the patch's own
 * {@code TA}, and so answers 200 to a patch of which it has kept nothing.
 */
public final class StrictPatch extends PatchApply {
  @Override
  protected void operation(HttpAction action) {
    action.beginWrite();
    try {
      Changes changes = new Changes(action.getDataset());
      // The reader fails without a message at the end of an unfinished row, so add one that does
      // nothing.
      InputStream ending = new ByteArrayInputStream("\nZ .\n".getBytes(UTF_8));
      new RDFPatchReaderText(new SequenceInputStream(action.getRequestInputStream(), ending))
          .apply(changes);
      if (changes.aborted) {
        action.abort();
      } else {
        action.commit();
      }
    } catch (RiotException | IOException e) {
      action.abort();
      ServletOps.errorBadRequest("RDF Patch parse error: " + e.getMessage());
    } catch (RuntimeException e) {
      action.abort();
      throw e;
    } finally {
      action.endWrite();
    }
    ServletOps.success(action);
  }

  /** The request is the transaction. */
  private static final class Changes extends RDFChangesApply {
    boolean aborted;

    Changes(DatasetGraph dataset) {
      super(dataset);
    }

    @Override
    public void txnBegin() {}

    @Override
    public void txnCommit() {}

    @Override
    public void txnAbort() {
      aborted = true;
    }
  }
}
