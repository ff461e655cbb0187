package org.specqp.rank.rules;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.jena.datatypes.TypeMapper;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Var;

/**
 * Rules as bytes, which become objects only when a query asks for their key.
 *
 * <p>The parser's warnings come first. Terms and rules follow, and refer to terms by their offsets.
 * Then comes a sorted table, with a key's hash and a rule's offset in each long. Last come the
 * offset of that table, the number of rules and their shapes.
 */
public final class CompiledRules implements RuleIndex {
  public static final int TRAILER_BYTES = 3 * Integer.BYTES;
  static final List<Rule.Form> FORMS = List.of(Rule.Form.values());
  static final int NO_LABEL = -1;
  static final byte IRI = 0;
  static final byte VARIABLE = 1;
  static final byte LITERAL = 2;
  static final byte TRIPLE = 3;

  private final ByteBuffer bytes;
  private final LongBuffer table;
  private final int size;
  private final int shapes;
  private final Map<RuleKey, List<Rule>> found = new ConcurrentHashMap<>();
  private final Map<Integer, Node> terms = new ConcurrentHashMap<>();

  /** Takes what {@link RuleCompiler} has made. */
  public CompiledRules(ByteBuffer bytes) {
    int trailer = bytes.limit() - TRAILER_BYTES;
    int start = bytes.getInt(trailer);
    this.bytes = bytes;
    this.table = bytes.slice(start, trailer - start).asLongBuffer();
    this.size = bytes.getInt(trailer + Integer.BYTES);
    this.shapes = bytes.getInt(trailer + 2 * Integer.BYTES);
  }

  /** Returns what the parser had to say of the file, a line each. */
  public String warnings() {
    return text(bytes.duplicate());
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int shapes() {
    return shapes;
  }

  @Override
  public List<Rule> get(RuleKey key) {
    List<Rule> known = found.get(key);
    if (known != null) {
      return known;
    }
    int hash = key.hashCode();
    List<Rule> rules = new ArrayList<>();
    for (int i = firstEntry(hash); i < table.limit() && table.get(i) >> Integer.SIZE == hash; i++) {
      // Two keys of one rule may have the same hash too.
      if (i == 0 || table.get(i) != table.get(i - 1)) {
        Rule rule = rule((int) table.get(i));
        if (RuleKey.all(rule).contains(key)) {
          rules.add(rule);
        }
      }
    }
    // Keys without rules are not kept, since queries can make up any number of them.
    if (!rules.isEmpty()) {
      found.put(key, rules);
    }
    return rules;
  }

  @Override
  public void forEach(Consumer<Rule> action) {
    for (int i = 0; i < table.limit(); i++) {
      action.accept(rule((int) table.get(i)));
    }
  }

  private int firstEntry(int hash) {
    int low = 0;
    int high = table.limit();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (table.get(middle) >> Integer.SIZE < hash) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private Rule rule(int offset) {
    ByteBuffer in = bytes.duplicate().position(offset);
    Rule.Form form = FORMS.get(in.get());
    double weight = in.getDouble();
    int label = in.getInt();
    List<Node> from = terms(in, in.get());
    List<Node> to = terms(in, in.getInt());
    return new Rule(
        from, to, weight, label == NO_LABEL ? null : term(label).getLiteralLexicalForm(), form);
  }

  private List<Node> terms(ByteBuffer in, int count) {
    Node[] read = new Node[count];
    for (int i = 0; i < count; i++) {
      read[i] = term(in.getInt());
    }
    return List.of(read);
  }

  private Node term(int offset) {
    Node term = terms.get(offset);
    if (term == null) {
      ByteBuffer in = bytes.duplicate().position(offset);
      term =
          switch (in.get()) {
            case IRI -> NodeFactory.createURI(text(in));
            case VARIABLE -> Var.alloc(text(in));
            case LITERAL -> literal(text(in), text(in), text(in), text(in));
            default ->
                NodeFactory.createTripleTerm(
                    term(in.getInt()), term(in.getInt()), term(in.getInt()));
          };
      terms.put(offset, term);
    }
    return term;
  }

  private static Node literal(String text, String datatype, String language, String direction) {
    if (language.isEmpty()) {
      return NodeFactory.createLiteralDT(
          text, TypeMapper.getInstance().getSafeTypeByName(datatype));
    }
    return direction.isEmpty()
        ? NodeFactory.createLiteralLang(text, language)
        : NodeFactory.createLiteralDirLang(text, language, direction);
  }

  /** The length is negative for a text that needs two bytes for a character. */
  private static String text(ByteBuffer in) {
    int length = in.getInt();
    if (length >= 0) {
      byte[] narrow = new byte[length];
      in.get(narrow);
      return new String(narrow, StandardCharsets.ISO_8859_1);
    }
    char[] wide = new char[-length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = in.getChar();
    }
    return new String(wide);
  }
}
