package org.specqp.tools.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.BadInputException;
import org.specqp.FileLoader;
import org.specqp.LoadListener;
import org.specqp.Settings;
import org.specqp.store.ScoreSettings;
import org.specqp.tools.file.DataFile;
import org.specqp.tools.table.ReadOptions;

/** Writes files, and loads them into memory. */
abstract class InputTestBase {
  static final String BASE = "http://example.org/";
  static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>"
          + " PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";

  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final LoadListener listener =
      new LoadListener() {
        @Override
        public void warning(String message) {
          warnings.add(message);
        }

        @Override
        public void note(String line) {
          notes.add(line);
        }
      };
  ScoreSettings scores = ScoreSettings.DEFAULTS;

  Path file(String name, String text) throws IOException {
    return file(name, text.getBytes(UTF_8));
  }

  Path file(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content);
  }

  DatasetGraph load(Path... files) {
    return load(DatasetGraphFactory.create(), files);
  }

  DatasetGraph load(DatasetGraph target, Path... files) {
    return load(target, ReadOptions.NONE.withBase(BASE), files);
  }

  DatasetGraph load(DatasetGraph target, ReadOptions options, Path... files) {
    new Loader(DataFile.find(List.of(files), null, InputStream.nullInputStream()), options)
        .load(target, scores, listener);
    return target;
  }

  FileLoader loader(Path file) {
    return FileLoader.of(file).withBase(BASE).withListener(listener);
  }

  static void assertLoads(FileLoader loader, String turtle) {
    DatasetGraph data = DatasetGraphFactory.create();
    loader.load(data, Settings.defaults());
    String prefixes = PREFIXES + "PREFIX rdfs: <" + RDFS.uri + "> PREFIX xsd: <" + XSD.NS + ">";
    Graph expected = RDFParser.fromString(prefixes + turtle, Lang.TURTLE).base(BASE).toGraph();
    assertThat(IsoMatcher.isomorphic(data.getDefaultGraph(), expected)).as("%s", data).isTrue();
  }

  static String failure(FileLoader loader) {
    return assertThrows(
            BadInputException.class,
            () -> loader.load(DatasetGraphFactory.create(), Settings.defaults()))
        .getMessage();
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
