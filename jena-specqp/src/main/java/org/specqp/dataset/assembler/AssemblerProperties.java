package org.specqp.dataset.assembler;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.atlas.lib.IRILib;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.settings.Setters;
import org.specqp.settings.Setting;
import org.specqp.settings.ValueType.Form;

/** Reads the properties of an {@code sq:Dataset}. Every complaint names its property. */
final class AssemblerProperties {
  static final List<String> NAMES =
      Stream.concat(Stream.of("dataset"), Setting.ALL.stream().map(Setting::name)).toList();

  private static final String ACCESS_CONTROLLED =
      "http://jena.apache.org/access#AccessControlledDataset";

  private final Resource root;

  AssemblerProperties(Resource root) {
    this.root = root;
  }

  /** Returns the description of the dataset to rank. */
  Resource base() {
    RDFNode base =
        single("dataset")
            .orElseThrow(
                () -> new BadInputException("sq:dataset is missing: it names the dataset to rank"));
    if (!base.isResource() || !base.asResource().hasProperty(RDF.type) || base.equals(root)) {
      throw mustBe("dataset", "another dataset that this file describes, with its type", base);
    }
    if (hasType(base.asResource(), ACCESS_CONTROLLED)) {
      // Fuseki enforces access control only when it is the outermost dataset.
      throw new BadInputException(
          "sq:dataset is access-controlled, which Fuseki would not enforce there:"
              + " put the sq:Dataset inside the access:AccessControlledDataset instead");
    }
    return base.asResource();
  }

  Settings settings() {
    refuseUnknownProperties();
    refuseMisplacedProperties();
    Settings settings = Settings.defaults();
    for (Setting<?> setting : Setting.ALL) {
      List<RDFNode> values =
          setting.repeats() ? all(setting.name()) : single(setting.name()).stream().toList();
      List<String> texts = values.stream().map(value -> text(setting, value)).toList();
      try {
        settings = Setters.set(settings, setting, texts);
      } catch (BadInputException e) {
        throw new BadInputException("sq:" + e.getMessage(), e);
      }
    }
    return settings;
  }

  private static String text(Setting<?> setting, RDFNode value) {
    Form form = setting.type().form();
    if (form == Form.FILE) {
      return ruleFile(value).toString();
    }
    if (form == Form.IRI && value.isURIResource()) {
      return value.asResource().getURI();
    }
    String text = value.isLiteral() ? value.asLiteral().getLexicalForm() : null;
    boolean none = setting.equals(Setting.SUBJECT_SCORE) && Settings.NONE.equals(text);
    if (text == null || (form == Form.IRI && !none)) {
      throw mustBe(setting.name(), form == Form.IRI ? "an IRI" : setting.type().kind(), value);
    }
    return text;
  }

  private void refuseUnknownProperties() {
    for (Statement statement : root.listProperties().toList()) {
      String iri = statement.getPredicate().getURI();
      if (iri.startsWith(SQ.NS) && !NAMES.contains(iri.substring(SQ.NS.length()))) {
        throw new BadInputException(
            "sq:%s is not a property of sq:Dataset, which has sq:%s"
                .formatted(iri.substring(SQ.NS.length()), String.join(", sq:", NAMES)));
      }
    }
  }

  /** A setting on the service or on the base dataset would otherwise be ignored without a word. */
  private void refuseMisplacedProperties() {
    for (String name : NAMES) {
      for (Resource subject : root.getModel().listSubjectsWithProperty(property(name)).toList()) {
        if (!hasType(subject, SQ.DATASET)) {
          throw new BadInputException(
              "sq:%s belongs on an sq:Dataset, which %s is not"
                  .formatted(name, FmtUtils.stringForResource(subject)));
        }
      }
    }
  }

  private List<RDFNode> all(String name) {
    return root.listProperties(property(name)).toList().stream()
        .map(Statement::getObject)
        .sorted(Comparator.comparing(RDFNode::toString))
        .toList();
  }

  private Optional<RDFNode> single(String name) {
    List<RDFNode> values = all(name);
    if (values.size() > 1) {
      throw new BadInputException("sq:" + name + " takes one value, not " + values.size());
    }
    return values.stream().findFirst();
  }

  private static Path ruleFile(RDFNode value) {
    String name = value.isLiteral() ? value.asLiteral().getLexicalForm() : value.toString();
    boolean fileIri = name.startsWith("file:");
    if (!fileIri && !value.isLiteral()) {
      throw mustBe("rules", "a local file such as <rules.ttl>", value);
    }
    Path file = Path.of(fileIri ? IRILib.IRIToFilename(name) : name);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException("sq:rules names " + file.toAbsolutePath() + ": no such file");
    }
    return file;
  }

  private static BadInputException mustBe(String name, String expected, RDFNode value) {
    return new BadInputException(
        "sq:" + name + " must be " + expected + ", not " + FmtUtils.stringForRDFNode(value));
  }

  private static boolean hasType(Resource resource, String type) {
    return resource.hasProperty(RDF.type, ResourceFactory.createResource(type));
  }

  private static Property property(String name) {
    return ResourceFactory.createProperty(SQ.NS + name);
  }
}
