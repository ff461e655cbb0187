package org.specqp.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The prefixes of an SSSOM table: the {@code curie_map} of the YAML in its leading comments, or in
 * the file beside it that ends in {@code .sssom.yml}.
 */
public final class CurieMap {
  private static final Pattern START = Pattern.compile("(\\h*+)curie_map\\h*+:(.*)");
  private static final Pattern ENTRY =
      Pattern.compile(
          "\\h*+([\"']?)([^\\s\"':]++)\\1\\h*+:\\h*+([\"']?)([A-Za-z][\\w+.-]*+:[^\\s\"']*+)\\3"
              + "(\\h++#.*|[\\h,]*+)");

  private CurieMap() {}

  /**
   * Returns each prefix, without its colon, and its IRI. The map is empty if there is none.
   *
   * @throws org.specqp.BadInputException with the line of an entry that is not a prefix and an IRI
   */
  public static Map<String, String> read(Path table) {
    try (InputStream in = FileBytes.open(table)) {
      Map<String, String> own = read(in, table.toString());
      return own.isEmpty() ? beside(table) : own;
    } catch (IOException e) {
      throw FileBytes.unreadable(table.toString(), e);
    }
  }

  static Map<String, String> read(InputStream table, String name) throws IOException {
    BufferedReader text = new BufferedReader(StrictReader.forgiving(table, name));
    List<String> head = new ArrayList<>();
    for (String line; (line = text.readLine()) != null && (line.isBlank() || isComment(line)); ) {
      head.add(line.isBlank() ? "" : uncommented(line));
    }
    return parse(head, name);
  }

  static Map<String, String> beside(Path table) {
    String name = String.valueOf(table.getFileName());
    int end = name.lastIndexOf(".sssom.");
    for (String extension : end < 0 ? List.<String>of() : List.of(".sssom.yml", ".sssom.yaml")) {
      Path file = table.resolveSibling(name.substring(0, end) + extension);
      if (Files.isRegularFile(file)) {
        return parse(TextFiles.read(file).lines().toList(), file.toString());
      }
    }
    return Map.of();
  }

  // A spreadsheet puts quotes around some of the comments, and empty cells after them.
  private static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("\"#");
  }

  private static String uncommented(String line) {
    int end = line.length();
    while (",;\t ".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    return line.startsWith("#")
        ? line.substring(1, end)
        : line.substring(2, Math.max(2, end - 1)).replace("\"\"", "\"");
  }

  private static Map<String, String> parse(List<String> yaml, String name) {
    Map<String, String> prefixes = new LinkedHashMap<>();
    int outer = -1;
    for (int i = 0; i < yaml.size(); i++) {
      String line = yaml.get(i);
      Place place = new Place(name, i + 1L);
      Matcher start = START.matcher(line);
      if (outer < 0 && start.matches()) {
        outer = start.group(1).length();
        addAll(start.group(2), place, prefixes);
      } else if (outer >= 0 && !line.isBlank() && !line.strip().startsWith("#")) {
        if (line.length() - line.stripLeading().length() <= outer) {
          break;
        }
        addAll(line, place, prefixes);
      }
    }
    return prefixes;
  }

  private static void addAll(String line, Place place, Map<String, String> prefixes) {
    String entries = line.replace('{', ' ').replace('}', ' ');
    for (String text : entries.split(",\\h(?=\\h*+[^\\s:]++\\h*+:\\h)", -1)) {
      Matcher entry = ENTRY.matcher(text);
      if (entry.matches()) {
        prefixes.put(entry.group(2), entry.group(4));
      } else if (!text.isBlank() && !text.strip().startsWith("#")) {
        throw place.error("an entry of the curie_map is a prefix and an IRI, as in ex: http://…");
      }
    }
  }
}
