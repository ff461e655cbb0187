package org.specqp.rank.rules;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.TextDirection;

/** Writes the bytes that {@link CompiledRules} reads. */
public final class RuleCompiler {
  private final Map<Node, Integer> offsets = new HashMap<>();
  private ByteBuffer out = ByteBuffer.allocate(1 << 16);

  private RuleCompiler() {}

  public static ByteBuffer compile(List<Rule> rules, String warnings) {
    RuleCompiler compiler = new RuleCompiler();
    compiler.write(warnings);
    LongStream.Builder entries = LongStream.builder();
    for (Rule rule : rules) {
      int offset = compiler.write(rule);
      for (RuleKey key : RuleKey.all(rule)) {
        entries.add(((long) key.hashCode() << Integer.SIZE) | offset);
      }
    }
    int table = compiler.out.position();
    entries.build().sorted().forEachOrdered(entry -> compiler.room(Long.BYTES).putLong(entry));
    return compiler
        .room(CompiledRules.TRAILER_BYTES)
        .putInt(table)
        .putInt(rules.size())
        .putInt(RuleKey.shapes(rules))
        .flip();
  }

  private int write(Rule rule) {
    int label =
        rule.label() == null
            ? CompiledRules.NO_LABEL
            : offset(NodeFactory.createLiteralString(rule.label()));
    int[] from = offsets(rule.from());
    int[] to = offsets(rule.to());
    int start = out.position();
    room(2 + Double.BYTES + Integer.BYTES)
        .put((byte) CompiledRules.FORMS.indexOf(rule.form()))
        .putDouble(rule.weight())
        .putInt(label)
        .put((byte) from.length);
    write(from);
    write(to.length);
    write(to);
    return start;
  }

  private void write(int... numbers) {
    for (int number : numbers) {
      room(Integer.BYTES).putInt(number);
    }
  }

  private void write(String text) {
    boolean narrow = text.chars().allMatch(c -> c <= 0xFF);
    write(narrow ? text.length() : -text.length());
    if (narrow) {
      room(text.length()).put(text.getBytes(StandardCharsets.ISO_8859_1));
    } else {
      text.chars().forEach(c -> room(Character.BYTES).putChar((char) c));
    }
  }

  private int[] offsets(List<Node> terms) {
    int[] found = new int[terms.size()];
    Arrays.setAll(found, i -> offset(terms.get(i)));
    return found;
  }

  /** Writes a term when it is first met. */
  private int offset(Node term) {
    Integer known = offsets.get(term);
    if (known != null) {
      return known;
    }
    int[] inner = term.isTripleTerm() ? offsets(Patterns.terms(term.getTriple())) : new int[0];
    int start = out.position();
    if (term.isURI()) {
      room(1).put(CompiledRules.IRI);
      write(term.getURI());
    } else if (term.isVariable()) {
      room(1).put(CompiledRules.VARIABLE);
      write(term.getName());
    } else if (term.isLiteral()) {
      TextDirection direction = term.getLiteralBaseDirection();
      room(1).put(CompiledRules.LITERAL);
      write(term.getLiteralLexicalForm());
      write(term.getLiteralDatatypeURI());
      write(term.getLiteralLanguage());
      write(direction == null ? "" : direction.direction());
    } else {
      room(1).put(CompiledRules.TRIPLE);
      write(inner);
    }
    offsets.put(term, start);
    return start;
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out =
          ByteBuffer.allocate(Math.addExact(out.position() + bytes, out.position() / 2))
              .put(out.flip());
    }
    return out;
  }
}
