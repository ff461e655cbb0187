package org.specqp.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.store.ScoreSettings;

/** Writes files, and loads them into memory. */
abstract class InputTestBase {
  static final String BASE = "http://example.org/";
  static final String PREFIXES =
      "PREFIX : <http://example.org/> PREFIX sq: <urn:specqp:>"
          + " PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n";

  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();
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
    new Loader(List.of(files), BASE, null).load(target, scores, line -> {}, warnings::add);
    return target;
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }
}
