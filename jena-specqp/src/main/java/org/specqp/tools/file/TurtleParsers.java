package org.specqp.tools.file;

import org.apache.jena.riot.Lang;
import org.apache.jena.riot.lang.LangRIOT;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.lang.LangTurtle;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.tokens.Tokenizer;

/** Jena's Turtle and TriG parsers, with a warning where they accept a last statement unfinished. */
final class TurtleParsers {
  private TurtleParsers() {}

  static boolean reads(Lang lang) {
    return lang.equals(Lang.TURTLE) || lang.equals(Lang.N3) || lang.equals(Lang.TRIG);
  }

  static LangRIOT create(
      Lang lang,
      Tokenizer tokens,
      LineProfile lines,
      StreamRDF destination,
      Runnable afterStatement) {
    if (lang.equals(Lang.TRIG)) {
      return new LangTriG(tokens, lines, destination) {
        @Override
        protected void expectEndOfTriplesTurtle() {
          warnIfCut(eof(), lines);
          super.expectEndOfTriplesTurtle();
          afterStatement.run();
        }
      };
    }
    return new LangTurtle(tokens, lines, destination) {
      @Override
      protected void expectEndOfTriplesTurtle() {
        warnIfCut(eof(), lines);
        super.expectEndOfTriplesTurtle();
        afterStatement.run();
      }
    };
  }

  private static void warnIfCut(boolean atEnd, LineProfile lines) {
    if (atEnd) {
      lines
          .getErrorHandler()
          .warning(
              "the last statement has no dot, so the file may be cut short; if it is whole, add"
                  + " the dot",
              lines.line(),
              -1);
    }
  }
}
