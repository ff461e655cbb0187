package org.specqp.arq;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.jena.atlas.lib.IRILib;
import org.apache.jena.rdf.model.Property;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.rdf.model.ResourceFactory;
import org.apache.jena.rdf.model.Statement;
import org.apache.jena.sparql.util.FmtUtils;
import org.apache.jena.vocabulary.RDF;
import org.specqp.BadInputException;
import org.specqp.Mode;
import org.specqp.SQ;
import org.specqp.Settings;

/** Reads the properties of an {@code sq:Dataset}. Every complaint names its property. */
final class AssemblerProperties {
  static final List<String> NAMES =
      List.of(
          "dataset",
          "rules",
          "rulesGraph",
          "mode",
          "maxSteps",
          "normalize",
          "rankAll",
          "scoreProperty",
          "subjectScore",
          "defaultScore",
          "maxPatterns",
          "maxAlternatives",
          "maxMemory");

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
    Settings settings =
        Settings.defaults()
            .withRules(all("rules").stream().map(this::ruleFile).toArray(Path[]::new))
            .withScoreProperties(
                all("scoreProperty").stream().map(this::scoreProperty).toArray(String[]::new));
    settings = set(settings, "rulesGraph", this::iri, Settings::withRulesGraph);
    settings = set(settings, "mode", this::text, (given, name) -> given.withMode(Mode.parse(name)));
    settings = set(settings, "maxSteps", this::integer, Settings::withMaxSteps);
    settings = set(settings, "normalize", this::truth, Settings::withNormalize);
    settings = set(settings, "rankAll", this::truth, Settings::withRankAll);
    settings = set(settings, "subjectScore", this::iriOrNone, Settings::withSubjectScore);
    settings = set(settings, "defaultScore", this::number, Settings::withDefaultScore);
    settings = set(settings, "maxPatterns", this::integer, Settings::withMaxPatterns);
    settings = set(settings, "maxAlternatives", this::integer, Settings::withMaxAlternatives);
    return set(settings, "maxMemory", this::bytes, Settings::withMaxMemory);
  }

  private <T> Settings set(
      Settings settings,
      String name,
      BiFunction<String, RDFNode, T> reader,
      BiFunction<Settings, T, Settings> setter) {
    Optional<T> value = single(name).map(node -> reader.apply(name, node));
    try {
      return value.isEmpty() ? settings : setter.apply(settings, value.get());
    } catch (BadInputException e) {
      // The complaints of Settings begin with the setting's name.
      throw new BadInputException("sq:" + e.getMessage(), e);
    }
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

  private Path ruleFile(RDFNode value) {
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

  private String iri(String name, RDFNode value) {
    if (!value.isURIResource()) {
      throw mustBe(name, "an IRI", value);
    }
    return value.asResource().getURI();
  }

  private String scoreProperty(RDFNode value) {
    String iri = iri("scoreProperty", value);
    if (iri.startsWith(SQ.NS) && !iri.equals(SQ.SCORE)) {
      throw mustBe("scoreProperty", "sq:score or a property of your own", value);
    }
    return iri;
  }

  private String iriOrNone(String name, RDFNode value) {
    if (value.isLiteral() && value.asLiteral().getLexicalForm().equals(Settings.NONE)) {
      return Settings.NONE;
    }
    String iri = iri(name, value);
    if (iri.startsWith(SQ.NS) && !iri.equals(SQ.INLINKS) && !iri.equals(SQ.SCORE)) {
      throw mustBe(name, "a property, sq:inlinks or \"none\"", value);
    }
    return iri;
  }

  private String text(String name, RDFNode value) {
    return parse(name, value, "a string", Function.identity());
  }

  private int integer(String name, RDFNode value) {
    return parse(name, value, "a whole number", Integer::valueOf);
  }

  private long bytes(String name, RDFNode value) {
    return parse(name, value, "a whole number of bytes", Long::valueOf);
  }

  private double number(String name, RDFNode value) {
    return parse(name, value, "a number", Double::valueOf);
  }

  private boolean truth(String name, RDFNode value) {
    return switch (parse(name, value, "true or false", Function.identity())) {
      case "true" -> true;
      case "false" -> false;
      default -> throw mustBe(name, "true or false", value);
    };
  }

  private static <T> T parse(
      String name, RDFNode value, String expected, Function<String, T> parser) {
    if (!value.isLiteral()) {
      throw mustBe(name, expected, value);
    }
    try {
      return parser.apply(value.asLiteral().getLexicalForm());
    } catch (NumberFormatException e) {
      throw mustBe(name, expected, value);
    }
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
