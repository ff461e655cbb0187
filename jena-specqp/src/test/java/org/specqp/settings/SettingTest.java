package org.specqp.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.sparql.util.Symbol;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.specqp.SQ;
import org.specqp.Settings;
import org.specqp.settings.ValueType.Form;
import org.specqp.store.ScoreSettings;

/** What cannot be derived from a setting's declaration agrees with it. */
class SettingTest {
  private static final Path ROOT = Path.of(System.getProperty("specqp.root"));

  static List<Setting<?>> all() {
    return Setting.ALL;
  }

  @ParameterizedTest
  @MethodSource("all")
  void settingsHasItsAccessorWithItsDefault(Setting<?> setting)
      throws ReflectiveOperationException {
    String name = setting.name().replace("Property", "Properties");
    Object value = Settings.class.getMethod(name).invoke(Settings.defaults());
    if (setting.scope() == Setting.Scope.INDEX) {
      // Unset, so that an index keeps its own.
      assertThat(value).isIn(List.of(), Optional.empty(), OptionalDouble.empty());
    } else if (setting.defaultValue() != null) {
      assertThat(value).isEqualTo(setting.defaultValue());
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void itHasASetterThatNoValueLeavesAlone(Setting<?> setting) {
    assertThat(Setters.set(Settings.defaults(), setting, List.of())).isEqualTo(Settings.defaults());
  }

  @Test
  void theIndexHasTheDeclaredDefaultScore() {
    assertThat(ScoreSettings.DEFAULTS.defaultScore())
        .isEqualTo(Setting.DEFAULT_SCORE.defaultValue());
  }

  @Test
  void theContextKeysAreThoseOfTheQuerySettings() throws IllegalAccessException {
    List<Object> keys = new ArrayList<>();
    for (Field field : SQ.class.getFields()) {
      if (field.getType() == Symbol.class) {
        keys.add(field.get(null));
      }
    }
    assertThat(keys)
        .containsExactlyInAnyOrderElementsOf(
            Setting.of(Setting.Scope.QUERY).stream().map(Setting::key).toList());
  }

  @ParameterizedTest
  @MethodSource("all")
  void theVocabularyHasItsHelpAndItsType(Setting<?> setting) {
    Resource term =
        RDFDataMgr.loadModel(ROOT.resolve("config/vocabulary.ttl").toString())
            .createResource(SQ.NS + setting.name());
    assertThat(term.getRequiredProperty(RDFS.comment).getString()).isEqualTo(setting.description());
    Map<Form, Resource> ranges =
        Map.of(
            Form.MODE,
            XSD.xstring,
            Form.BOOLEAN,
            XSD.xboolean,
            Form.INTEGER,
            XSD.integer,
            Form.BYTES,
            XSD.integer);
    assertThat(term.getPropertyResourceValue(RDFS.range))
        .isEqualTo(ranges.get(setting.type().form()));
  }

  @ParameterizedTest
  @MethodSource("all")
  void theManualNamesIt(Setting<?> setting) throws IOException {
    StringBuilder manual = new StringBuilder();
    try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        manual.append(Files.readString(page));
      }
    }
    assertThat(manual).containsPattern("`(sq:)?" + setting.name() + "`");
  }

  @Test
  void javaMayNameAnyScoreProperty() {
    assertThat(Settings.defaults().withScoreProperties(SQ.NS + "own").scoreProperties())
        .containsExactly(SQ.NS + "own");
  }
}
