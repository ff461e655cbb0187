package org.specqp.tools.foreign;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.specqp.tools.file.Place;
import org.specqp.tools.table.ForeignText;

/** Reads AnyBURL's rows: predicted, correct, confidence, and {@code h(X,Y) <= b(X,A), c(A,Y)}. */
final class AnyBurlRules {
  private static final Pattern ROW =
      Pattern.compile("(?:\\d[\\d.]*+\\h++){2}(\\S++)\\h++(.*?\\))\\h*+<=(.*)");
  private static final Pattern BETWEEN_ATOMS = Pattern.compile("(?<=\\)),\\h++|(?<=,[A-Z]\\)),");

  /** A constant may have commas and brackets of its own, so the variable tells where it ends. */
  private static final List<Pattern> ATOMS =
      Stream.of(
              "([A-Z]|me_myself_i),\\h*+(.+)",
              "(.+),\\h*+([A-Z]|me_myself_i)",
              "([^,]++),\\h*+([^,]+)")
          .map(arguments -> Pattern.compile("([^(]++)\\(" + arguments + "\\)"))
          .toList();

  /** Stands for the atom's other argument. */
  private static final String SELF = "me_myself_i";

  private final ForeignText.Vocabulary vocabulary;
  private final RuleWriter rules;

  AnyBurlRules(ForeignText.Vocabulary vocabulary, RuleWriter rules) {
    this.vocabulary = vocabulary;
    this.rules = rules;
  }

  void read(ForeignText text) throws IOException {
    boolean begun = false;
    for (String line; (line = text.nextLine()) != null; ) {
      // A title or a header may come first.
      begun =
          begun
              || (!RuleFormat.isRemark(line) && (line.contains("<=") || line.matches("\\d++\t.*")));
      if (begun && !RuleFormat.isRemark(line)) {
        readRule(String.join("\t", Cells.ofTabs(line)).strip(), text.place());
      }
    }
  }

  private void readRule(String line, Place place) throws IOException {
    Matcher row = ROW.matcher(line);
    if (!row.matches()) {
      throw place.error(
          "a row of AnyBURL is two counts, a confidence, and a rule such as h(X,Y) <= b(Y,X)");
    }
    List<String> names = new ArrayList<>(atom(row.group(2), place));
    if (!row.group(3).isBlank()) {
      for (String atom : BETWEEN_ATOMS.split(row.group(3).strip(), -1)) {
        names.addAll(atom(atom, place));
      }
    }
    new Clause(vocabulary, name -> name.matches("[A-Z]"), place)
        .write(names, RuleWriter.confidence(row.group(1), place), rules);
  }

  private static List<String> atom(String text, Place place) {
    for (Pattern form : ATOMS) {
      Matcher atom = form.matcher(text);
      if (atom.matches()
          && !(atom.group(2) + "," + atom.group(3)).matches(".*(\\([A-Z],|,[A-Z]\\)).*")) {
        String subject = atom.group(2);
        String object = atom.group(3);
        return List.of(
            subject.equals(SELF) ? object : subject,
            atom.group(1).strip(),
            object.equals(SELF) ? subject : object);
      }
    }
    throw place.error(
        text + " is not an atom such as p(X,Y); atoms are separated by a comma and a space");
  }
}
