package org.specqp.host;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdErrorCode;
import com.apicatalog.jsonld.JsonLdOptions;

/** Keeps JSON-LD that others send from making a server fetch its context. */
public final class OfflineJsonLd {
  private OfflineJsonLd() {}

  /** Returns options under which a context that is only named fails, with a reason. */
  public static JsonLdOptions options(String reason) {
    return new JsonLdOptions(
        (address, options) -> {
          throw new JsonLdError(JsonLdErrorCode.LOADING_DOCUMENT_FAILED, reason);
        });
  }
}
