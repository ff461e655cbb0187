package org.specqp.tools.foreign;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.ForeignText;

/** Reads what AMIE prints: a table of rules such as {@code ?b p ?a => ?a q ?b}, amid its log. */
final class AmieRules {
  private static final Pattern NAME = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"\\S*+|\\S++");
  private static final Pattern ARROW = Pattern.compile("(?:^|\\h)\\h*+=>\\h++");

  /** With --datalog. A constant may have commas and brackets, so the variable tells its end. */
  private static final Pattern ATOM =
      Pattern.compile(
          "\\G[\\h,]*+(<[^>]*+>|[^\\h(]++)\\((?:(\\?\\w++),\\h*+(.+?)|(.+?),\\h*+(\\?\\w++))\\)"
              + "(?=$|,?\\h++[^\\h(]++\\(|,[^\\h(]++\\(\\?)");

  private static final Set<String> BUILT_IN =
      Set.of("differentFrom", "equals", "exists", "existsInv", "~exists", "~existsInv");

  private final ForeignText.Vocabulary vocabulary;
  private final RuleWriter rules;
  private int ruleColumn;
  private boolean headed;

  /** Unknown until a header or the first rule shows it. */
  private int confidenceColumn = -1;

  AmieRules(ForeignText.Vocabulary vocabulary, RuleWriter rules) {
    this.vocabulary = vocabulary;
    this.rules = rules;
  }

  void read(ForeignText text) throws IOException {
    boolean begun = false;
    for (String line; (line = text.nextLine()) != null; ) {
      begun = begun || (!RuleFormat.isRemark(line) && RuleFormat.AMIE.isToldBy(line));
      if (begun && !RuleFormat.isRemark(line)) {
        List<String> cells = Cells.ofTabs(line);
        List<String> titles =
            cells.stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[\\h_]", ""))
                .toList();
        if (titles.contains("rule")) {
          headed = true;
          ruleColumn = titles.indexOf("rule");
          confidenceColumn =
              titles.indexOf(titles.contains("pcaconfidence") ? "pcaconfidence" : "confidence");
          if (confidenceColumn < 0) {
            throw text.place().error("there is no column PCA Confidence");
          }
        } else if (line.strip().contains("\t")
            || line.contains("=>")
            || line.strip().startsWith("?")) {
          readRule(cells, text.place());
        }
      }
    }
  }

  private void readRule(List<String> cells, Place place) throws IOException {
    if (confidenceColumn < 0) {
      // Every version has it in the fourth column, unless the others have been cut away.
      confidenceColumn = cells.stream().filter(cell -> !cell.isEmpty()).count() == 2 ? 1 : 3;
    }
    if (confidenceColumn == 1
        && !headed
        && cells.stream().skip(2).anyMatch(cell -> !cell.isEmpty())) {
      throw place.error("this row has more columns than the first; add AMIE's header");
    }
    if (cells.size() <= Math.max(ruleColumn, confidenceColumn)) {
      throw place.error("this row has no PCA confidence; columns are separated by tabs");
    }
    String[] sides = ARROW.split(cells.get(ruleColumn), -1);
    List<String> names = new ArrayList<>(names(sides[sides.length - 1]));
    boolean oneHead = sides.length == 2 && names.size() == 3;
    names.addAll(names(sides[0]));
    if (!oneHead || names.size() % 3 != 0) {
      throw place.error("a rule of AMIE is like ?b p ?a => ?a q ?b, or p(?b,?a) => q(?a,?b)");
    }
    String confidence = cells.get(confidenceColumn);
    if (confidence.matches("-1([.,]0*)?|NaN")) {
      rules.leaveOut("have no PCA confidence");
    } else if (IntStream.range(0, names.size() / 3)
        .mapToObj(i -> names.get(3 * i + 1))
        .anyMatch(verb -> BUILT_IN.contains(verb) || verb.startsWith("?"))) {
      rules.leaveOut("have a variable or a built-in test, such as differentFrom, as a predicate");
    } else {
      new Clause(vocabulary, name -> name.startsWith("?"), place)
          .write(names, RuleWriter.confidence(confidence, place), rules);
    }
  }

  /** AMIE puts two spaces between names, which may have single ones inside. */
  private static List<String> names(String atoms) {
    List<MatchResult> datalog = ATOM.matcher(atoms.strip()).results().toList();
    if (!datalog.isEmpty() && datalog.get(datalog.size() - 1).end() == atoms.strip().length()) {
      return datalog.stream()
          .flatMap(atom -> Stream.of(2, 4, 1, 3, 5).map(atom::group).filter(Objects::nonNull))
          .toList();
    }
    List<String> wide = List.of(atoms.strip().split("\\h{2,}+", -1));
    boolean isWide =
        wide.size() % 3 == 0
            && wide.stream().noneMatch(name -> name.matches("\\?\\S++\\h.*|[^\"]*\\h\\?\\w.*"));
    return isWide ? wide : NAME.matcher(atoms).results().map(MatchResult::group).toList();
  }
}
