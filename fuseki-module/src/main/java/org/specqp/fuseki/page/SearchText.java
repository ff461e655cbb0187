package org.specqp.fuseki.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;

/**
 * What a user has typed, to be looked for in names. Each typed word must begin where a word of a
 * name begins, and may run on into the next, so "timez" finds {@code time_zones} and {@code
 * hasTimeZone}. Case and accents do not count.
 */
final class SearchText {
  private static final char END_OF_NAME = '|';

  /** The letters that Unicode does not take apart into a plain letter and a mark. */
  private static final Map<Character, String> PLAIN =
      Map.of('ß', "ss", 'æ', "ae", 'œ', "oe", 'ø', "o", 'ł', "l", 'đ', "d", 'ð', "d", 'þ', "th");

  private final List<String> words;
  private final String whole;

  SearchText(String typed) {
    StringBuilder folded = new StringBuilder();
    fold(typed, false, folded);
    words = Arrays.stream(folded.toString().split(" ")).filter(word -> !word.isEmpty()).toList();
    whole = String.join("", words);
  }

  /** Returns the form in which a term is searched: its own name and its labels, in plain words. */
  static String key(Node term, Collection<String> labels) {
    StringBuilder key = new StringBuilder();
    fold(term.isURI() ? localName(term.getURI()) : term.getLiteralLexicalForm(), true, key);
    key.append(END_OF_NAME);
    for (String label : labels) {
      fold(label, true, key);
      key.append(END_OF_NAME);
    }
    return key.toString();
  }

  private static String localName(String iri) {
    int end = iri.endsWith("/") || iri.endsWith("#") ? iri.length() - 1 : iri.length();
    int start = Math.max(iri.lastIndexOf('/', end - 1), iri.lastIndexOf('#', end - 1));
    String name = iri.substring((start < 0 ? iri.indexOf(':') : start) + 1, end);
    try {
      return name.indexOf('%') < 0 ? name : URLDecoder.decode(name, UTF_8);
    } catch (IllegalArgumentException e) {
      return name;
    }
  }

  /** Appends the words of a text, each after a space. */
  private static void fold(String text, boolean splitsCamelCase, StringBuilder folded) {
    String parts = Normalizer.normalize(text, Normalizer.Form.NFKD);
    int before = ' ';
    for (int at = 0; at < parts.length(); at = parts.offsetByCodePoints(at, 1)) {
      int letter = parts.codePointAt(at);
      if (Character.getType(letter) == Character.NON_SPACING_MARK) {
        continue;
      }
      if (Character.isLetterOrDigit(letter)) {
        boolean hump = Character.isLowerCase(before) && Character.isUpperCase(letter);
        if (!Character.isLetterOrDigit(before)
            || (splitsCamelCase && (hump || Character.isIdeographic(letter)))) {
          folded.append(' ');
        }
        // By way of the capital, which the two Greek sigmas and the two Turkish i's share.
        int small = Character.toLowerCase(Character.toUpperCase(letter));
        String plain = small < 0x80 || small > 0xFFFF ? null : PLAIN.get((char) small);
        if (plain == null) {
          folded.appendCodePoint(small);
        } else {
          folded.append(plain);
        }
      }
      before = letter;
    }
  }

  boolean isEmpty() {
    return words.isEmpty();
  }

  boolean matches(String key) {
    for (String word : words) {
      if (!holds(key, word)) {
        return false;
      }
    }
    return true;
  }

  private static boolean holds(String key, String word) {
    char first = word.charAt(0);
    for (int at = key.indexOf(first); at > 0; at = key.indexOf(first, at + 1)) {
      if (key.charAt(at - 1) == ' ' && end(key, at, word) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether one of the names is the typed text and no more. */
  boolean isWholeName(String key) {
    for (int at = 0; at < key.length(); at = key.indexOf(END_OF_NAME, at) + 1) {
      int end = end(key, at, whole);
      if (end > at && key.charAt(end) == END_OF_NAME) {
        return true;
      }
    }
    return false;
  }

  /** Returns where the word ends, if the key spells it from {@code start} on; otherwise -1. */
  private static int end(String key, int start, String word) {
    int at = start;
    for (int letter = 0; letter < word.length(); letter++) {
      at += key.charAt(at) == ' ' ? 1 : 0;
      if (key.charAt(at++) != word.charAt(letter)) {
        return -1;
      }
    }
    return at;
  }
}
