package org.specqp.store.words;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.core.DecimalDigitFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;

/**
 * Takes texts apart with Lucene's tokeniser, and folds case and accents. Scripts that are written
 * without spaces give their characters, and each pair of neighbours. An index holds the result, so
 * any change here needs a new format there.
 */
public final class Words {
  /** The marks of Latin, Greek, Cyrillic, Hebrew and Arabic. Other scripts' marks are letters. */
  private static final Pattern ACCENTS =
      Pattern.compile("[[\\x{0300}-\\x{036F}\\x{0591}-\\x{0670}]&&\\p{Mn}]");

  private static final Pattern CHANGE_OF_CASE =
      Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=[\\p{Lu}\\d])(?=\\p{Lu}\\p{Ll})");

  /** Unicode keeps these inside a word, which would hide the parts of {@code time_zone}. */
  private static final String JOINERS = "_.,:;'’‘·";

  private static final Analyzer PLAIN = analyzer(false);
  private static final Analyzer WITH_PAIRS = analyzer(true);

  private Words() {}

  /** Returns the different words of a text. */
  public static List<String> of(String text) {
    boolean ascii = text.chars().allMatch(letter -> letter < 0x80);
    return List.copyOf(
        new LinkedHashSet<>(ascii ? tokens(text, PLAIN) : tokens(folded(text), WITH_PAIRS)));
  }

  /** Counts a text's words as a person would, without the pairs. */
  static int count(String text) {
    return tokens(folded(text), PLAIN).size();
  }

  public static boolean isString(Node term) {
    return term.isLiteral()
        && (!term.getLiteralLanguage().isEmpty()
            || XSDDatatype.XSDstring.getURI().equals(term.getLiteralDatatypeURI()));
  }

  /** Returns a string itself, or an IRI's local name, unescaped and split at changes of case. */
  public static String text(Node term) {
    if (!term.isURI()) {
      return isString(term) ? term.getLiteralLexicalForm() : "";
    }
    String name = localName(term.getURI());
    return name.chars().noneMatch(Character::isUpperCase)
        ? name
        : CHANGE_OF_CASE.matcher(name).replaceAll(" ");
  }

  static String localName(String iri) {
    int end = iri.endsWith("/") || iri.endsWith("#") ? iri.length() - 1 : iri.length();
    int start = Math.max(iri.lastIndexOf('/', end - 1), iri.lastIndexOf('#', end - 1));
    String name = iri.substring((start < 0 ? iri.indexOf(':') : start) + 1, end);
    try {
      return name.indexOf('%') < 0 ? name : URLDecoder.decode(name, UTF_8);
    } catch (IllegalArgumentException e) {
      return name;
    }
  }

  private static String folded(String text) {
    // The sign would turn into letters of the word before it.
    String parts = Normalizer.normalize(text.replace('™', ' '), Normalizer.Form.NFKD);
    return Normalizer.normalize(ACCENTS.matcher(parts).replaceAll(""), Normalizer.Form.NFC)
        .replace('ς', 'σ');
  }

  private static List<String> tokens(String text, Analyzer analyzer) {
    String parted = text;
    for (int i = 0; i < JOINERS.length(); i++) {
      parted = parted.replace(JOINERS.charAt(i), ' ');
    }
    List<String> words = new ArrayList<>();
    try (TokenStream tokens = analyzer.tokenStream("", parted)) {
      CharTermAttribute word = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        words.add(word.toString());
      }
      tokens.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }

  private static Analyzer analyzer(boolean pairs) {
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        StandardTokenizer source = new StandardTokenizer();
        TokenStream words = new LowerCaseFilter(source);
        if (pairs) {
          int scripts =
              CJKBigramFilter.HAN
                  | CJKBigramFilter.HIRAGANA
                  | CJKBigramFilter.KATAKANA
                  | CJKBigramFilter.HANGUL;
          words = new CJKBigramFilter(new SoutheastAsianAsHan(words), scripts, true);
          words = new ASCIIFoldingFilter(new DecimalDigitFilter(words));
        }
        return new TokenStreamComponents(source, words);
      }
    };
  }

  /** Has Thai, Lao, Khmer and Burmese, which have no spaces either, taken apart like Chinese. */
  private static final class SoutheastAsianAsHan extends TokenFilter {
    private final TypeAttribute type = addAttribute(TypeAttribute.class);

    SoutheastAsianAsHan(TokenStream input) {
      super(input);
    }

    @Override
    public boolean incrementToken() throws IOException {
      boolean found = input.incrementToken();
      if (found
          && type.type().equals(StandardTokenizer.TOKEN_TYPES[StandardTokenizer.SOUTHEAST_ASIAN])) {
        type.setType(StandardTokenizer.TOKEN_TYPES[StandardTokenizer.IDEOGRAPHIC]);
      }
      return found;
    }
  }
}
