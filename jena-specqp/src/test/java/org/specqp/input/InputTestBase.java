package org.specqp.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.junit.jupiter.api.io.TempDir;
import org.specqp.LoadListener;
import org.specqp.store.ScoreSettings;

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
    return load(target, new ReadOptions(BASE, null, List.of(), null, false), files);
  }

  DatasetGraph load(DatasetGraph target, ReadOptions options, Path... files) {
    new Loader(DataFile.find(List.of(files), null, InputStream.nullInputStream()), options)
        .load(target, scores, listener);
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
