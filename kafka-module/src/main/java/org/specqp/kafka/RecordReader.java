package org.specqp.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFParserBuilder;
import org.apache.jena.riot.WebContent;
import org.apache.jena.riot.lang.LabelToNode;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import org.specqp.BadInputException;
import org.specqp.host.OfflineJsonLd;

/** Reads one record so that every server gets the same changes from it, or the same error. */
final class RecordReader {
  private static final Set<Lang> NOT_ALWAYS_UTF8 =
      Set.of(Lang.RDFXML, Lang.TRIX, Lang.RDFTHRIFT, Lang.RDFPROTO);

  private RecordReader() {}

  /** The name tells this record from all others, and so do the labels of its blank nodes. */
  static List<Change> read(byte[] value, @Nullable String contentType, String name) {
    String type =
        contentType == null
            ? WebContent.contentTypeNQuads
            : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    Lang syntax = RDFLanguages.contentTypeToLang(type);
    boolean isPatch = type.equals(WebContent.contentTypePatch);
    if (!isPatch
        && (syntax == null || !(RDFLanguages.isTriples(syntax) || RDFLanguages.isQuads(syntax)))) {
      throw new BadInputException(
          "its Content-Type, " + type + ", is neither application/rdf-patch nor an RDF syntax");
    }
    if (isPatch || !NOT_ALWAYS_UTF8.contains(syntax)) {
      requireUtf8(value);
    }
    List<Change> changes = new ArrayList<>();
    try {
      if (isPatch) {
        Patches.read(new ByteArrayInputStream(value), changes::add);
      } else {
        parser(value, name).forceLang(syntax).parse(new Additions(changes));
      }
    } catch (RuntimeException e) {
      // Nothing but the record has been touched, so whatever a parser throws is the record's fault.
      throw new BadInputException(Objects.requireNonNullElse(e.getMessage(), e.toString()), e);
    }
    return changes;
  }

  private static void requireUtf8(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value);
    if (UTF_8.newDecoder().decode(bytes, CharBuffer.allocate(value.length), true).isError()) {
      throw new BadInputException("byte " + bytes.position() + " is not valid UTF-8");
    }
  }

  private static RDFParserBuilder parser(byte[] value, String name) {
    return RDFParser.source(new ByteArrayInputStream(value))
        .base("kafka://log/" + name)
        .labelToNode(
            LabelToNode.createScopeByDocumentHash(UUID.nameUUIDFromBytes(name.getBytes(UTF_8))))
        .errorHandler(Patches.ERRORS_ONLY)
        .checking(false)
        .set(
            LangJSONLD11.JSONLD_OPTIONS,
            OfflineJsonLd.options(
                "a record must hold its JSON-LD context, since a fetched one may change"));
  }

  private static final class Additions extends StreamRDFBase {
    private final List<Change> changes;

    Additions(List<Change> changes) {
      this.changes = changes;
    }

    @Override
    public void triple(Triple triple) {
      changes.add(Change.of(true, null, triple));
    }

    @Override
    public void quad(Quad quad) {
      changes.add(Change.of(true, quad.getGraph(), quad.asTriple()));
    }

    @Override
    public void prefix(String prefix, String iri) {
      changes.add(new Change.Prefix(prefix, iri));
    }
  }
}
