package org.specqp.tools.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.specqp.tools.file.FileBytes;
import org.specqp.tools.file.Place;
import org.specqp.tools.file.StrictReader;
import org.specqp.tools.file.TextFiles;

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
  private static final Pattern PLACEHOLDER = Pattern.compile("\\h*+[^\\s:#]++\\h*+:(\\h[^:]*+)?");
  private static final Pattern FIELD = Pattern.compile("\\h*+(\\w++)\\h*+:\\h++([^#]++).*");

  private CurieMap() {}

  /** The YAML that describes a table, and the file that has it. */
  private record Yaml(List<String> lines, String file) {}

  /**
   * Returns each prefix, without its colon, and its IRI. The map is empty if there is none.
   *
   * @param warnings told of a prefix that is left out, since it has no IRI
   * @throws org.specqp.BadInputException with the line of an entry that has no prefix
   */
  public static Map<String, String> read(Path table, Consumer<String> warnings) {
    Map<String, String> own = parse(head(table), warnings);
    return own.isEmpty() ? beside(table, warnings) : own;
  }

  /** Returns the YAML's other entries of one line, such as {@code mapping_set_confidence}. */
  public static Map<String, String> fields(Path table) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (Yaml yaml : List.of(head(table), yamlBeside(table))) {
      for (String line : yaml.lines()) {
        Matcher field = FIELD.matcher(line);
        if (field.matches()) {
          fields.putIfAbsent(field.group(1), StringUtils.strip(field.group(2), " \t\"'"));
        }
      }
    }
    return fields;
  }

  static Map<String, String> read(InputStream table, String name, Consumer<String> warnings)
      throws IOException {
    return parse(head(table, name), warnings);
  }

  static Map<String, String> beside(Path table, Consumer<String> warnings) {
    return parse(yamlBeside(table), warnings);
  }

  private static Yaml head(Path table) {
    try (InputStream in = FileBytes.open(table)) {
      return head(in, table.toString());
    } catch (IOException e) {
      throw FileBytes.unreadable(table.toString(), e);
    }
  }

  private static Yaml head(InputStream table, String name) throws IOException {
    BufferedReader text = new BufferedReader(StrictReader.forgiving(table, name));
    List<String> head = new ArrayList<>();
    for (String line; (line = text.readLine()) != null && (line.isBlank() || isComment(line)); ) {
      head.add(line.isBlank() ? "" : uncommented(line));
    }
    return new Yaml(head, name);
  }

  private static Yaml yamlBeside(Path table) {
    String name = String.valueOf(table.getFileName());
    int end = name.lastIndexOf(".sssom.");
    for (String extension : end < 0 ? List.<String>of() : List.of(".sssom.yml", ".sssom.yaml")) {
      Path file = table.resolveSibling(name.substring(0, end) + extension);
      if (Files.isRegularFile(file)) {
        return new Yaml(TextFiles.read(file).lines().toList(), file.toString());
      }
    }
    return new Yaml(List.of(), name);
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

  private static Map<String, String> parse(Yaml yaml, Consumer<String> warnings) {
    Map<String, String> prefixes = new LinkedHashMap<>();
    int outer = -1;
    for (int i = 0; i < yaml.lines().size(); i++) {
      String line = yaml.lines().get(i);
      Place place = new Place(yaml.file(), i + 1L);
      Matcher start = START.matcher(line);
      if (outer < 0 && start.matches()) {
        outer = start.group(1).length();
        addAll(start.group(2), place, prefixes, warnings);
      } else if (outer >= 0 && !line.isBlank() && !line.strip().startsWith("#")) {
        if (line.length() - line.stripLeading().length() <= outer) {
          break;
        }
        addAll(line, place, prefixes, warnings);
      }
    }
    return prefixes;
  }

  private static void addAll(
      String line, Place place, Map<String, String> prefixes, Consumer<String> warnings) {
    String entries = line.replace('{', ' ').replace('}', ' ');
    for (String text : entries.split(",\\h(?=\\h*+[^\\s:]++\\h*+:\\h)", -1)) {
      Matcher entry = ENTRY.matcher(text);
      if (entry.matches()) {
        prefixes.put(entry.group(2), entry.group(4));
      } else if (PLACEHOLDER.matcher(text).matches()) {
        warnings.accept(
            place.say(
                "the prefix "
                    + text.substring(0, text.indexOf(':')).strip()
                    + " has no IRI, so it is not declared"));
      } else if (!text.isBlank() && !text.strip().startsWith("#")) {
        throw place.error("an entry of the curie_map is a prefix and an IRI, as in ex: http://…");
      }
    }
  }
}
