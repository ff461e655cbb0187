package org.specqp.tools.file;

import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.uri.UriUtils;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.RIOT;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.ParserProfile;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.sparql.util.Context;

/** Reads JSON-LD with Jena, without letting its processor leave statements out unnoticed. */
final class JsonLdFile {
  private static final Pattern RELATIVE_ID_OR_ANNOTATION =
      Pattern.compile("\"@id\"\\s*:\\s*\"([^\":\\\\]++)\"|\"@annotation\"\\s*:");

  private JsonLdFile() {}

  static boolean reads(Lang lang) {
    return lang.equals(Lang.JSONLD) || lang.equals(Lang.JSONLD11);
  }

  static void parse(Reader text, String base, ParserProfile profile, StreamRDF destination)
      throws IOException {
    ErrorHandler errors = profile.getErrorHandler();
    String json = IOUtils.toString(text);
    requireOneValue(json, errors);
    warnOfMisreadings(json, errors);
    Context context = RIOT.getContext().copy();
    JsonLdOptions given = context.get(LangJSONLD11.JSONLD_OPTIONS);
    JsonLdOptions options = given == null ? new JsonLdOptions() : new JsonLdOptions(given);
    // The processor drops what has a doubtful IRI. Jena keeps it and warns, as in other formats.
    options.setUriValidation(UriValidationPolicy.SchemeOnly);
    context.set(LangJSONLD11.JSONLD_OPTIONS, options);
    JsonLdLog.divert(
        message -> errors.warning(message, -1, -1),
        () ->
            RDFParserRegistry.getFactory(Lang.JSONLD)
                .create(Lang.JSONLD, profile)
                .read(
                    new StringReader(json),
                    base,
                    Lang.JSONLD.getContentType(),
                    destination,
                    context));
  }

  /** Finds what the processor gets wrong without a word in its log. */
  private static void warnOfMisreadings(String json, ErrorHandler errors) {
    Matcher found = RELATIVE_ID_OR_ANNOTATION.matcher(json);
    long line = 1;
    for (int counted = 0; found.find(); counted = found.start()) {
      line += StringUtils.countMatches(json.substring(counted, found.start()), '\n');
      String id = found.group(1);
      if (id == null) {
        errors.warning(
            "@annotation is not read; give scores in Turtle, or by classic reification", line, -1);
      } else if (UriUtils.create(id) == null) {
        errors.warning(
            "the @id \""
                + id
                + "\" is not an IRI, so it is read as the base IRI; escape it, as in %20 for a space",
            line,
            -1);
      }
    }
  }

  /** The JSON parser stops after the first object or array, whatever follows. */
  private static void requireOneValue(String json, ErrorHandler errors) {
    int rest = endOfFirstValue(json);
    while (rest < json.length() && json.charAt(rest) <= ' ') {
      rest++;
    }
    if (rest < json.length()) {
      errors.error(
          "more follows the end of the JSON document; put several objects in one array, as in"
              + " [{...}, {...}]",
          json.substring(0, rest + 1).lines().count(),
          -1);
    }
  }

  private static int endOfFirstValue(String json) {
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (quoted) {
        i += c == '\\' ? 1 : 0;
      } else if (c == '{' || c == '[') {
        depth++;
      } else if ((c == '}' || c == ']') && --depth == 0) {
        return i + 1;
      }
    }
    return json.length();
  }
}
