package org.specqp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.IOUtils;
import org.apache.jena.dboe.base.file.Location;
import org.apache.jena.graph.Node;
import org.apache.jena.query.DatasetFactory;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.tdb2.sys.DatabaseConnection;
import org.apache.jena.tdb2.sys.TDBInternal;
import org.specqp.dataset.assembler.SavedSetup;
import org.specqp.dataset.rules.RuleCache;
import org.specqp.host.Maintenance;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.IndexedDatabase;
import org.specqp.tools.file.ScoreAdvice;

/**
 * Makes a database give good answers unasked: chooses its scores, mines rules, and saves those with
 * the recommended settings. Each file appears whole or not at all, under the database's lock.
 */
final class AutoSetup {
  private static final String RECOMMENDED =
      """
      # The defaults of this database's queries. Edit them freely: mining again leaves this file alone.
      PREFIX sq: <urn:specqp:>

      [] a sq:Dataset ;
        sq:scoreShare 0.01 ; # the closest matches come first; among equally close ones, the best scored
        sq:maxDropped 1 ;    # an answer may miss one pattern
        sq:rarity 0.25 .     # a pattern with few matches counts more
      """;

  private final SavedSetup saved;
  private final Settings given;
  private final LoadListener listener;

  AutoSetup(Path folder, Settings given, LoadListener listener) {
    this.saved = new SavedSetup(folder);
    this.given = given;
    this.listener = listener;
  }

  /** Returns the settings to index with. */
  static Settings withWords(Settings given) {
    return given.withFallback(Settings.defaults().withWords(true));
  }

  /** Tells whether the user has left open how triples without an annotation are scored. */
  static boolean mayChooseScores(Settings given) {
    return given.subjectScore().isEmpty() && given.defaultScore().isEmpty();
  }

  /** Sets up the database, which may just have been indexed with {@link #withWords}. */
  void run(boolean indexed) {
    Path folder = saved.folder().toAbsolutePath();
    boolean wasOpen =
        Maintenance.isDatabase(folder)
            && DatabaseConnection.lockForLocation(Location.create(folder)).isLockedHere();
    DatasetGraph data = Maintenance.openDatabase(saved.folder());
    try {
      index(data, indexed);
      long rules = mine(data);
      boolean kept = Files.exists(saved.settings());
      if (!kept) {
        publish(Files.writeString(draft(), RECOMMENDED), saved.settings());
      }
      if (rules > 0) {
        listener.step("  Compiling them, so that queries start quickly");
        RuleCache.readAll(List.of(saved.rules()));
      }
      report(data, rules, kept);
    } catch (IOException e) {
      throw new SpecQPException(
          "%s: the data is loaded, but rules and settings could not be saved (%s). Check the free space and the permissions, and run 'specqp index --auto'."
              .formatted(saved.folder(), e.getMessage()),
          e);
    } finally {
      if (!wasOpen) {
        TDBInternal.expel(data, true);
      }
    }
  }

  private void index(DatasetGraph data, boolean indexed) {
    ScoreSettings scores = IndexedDatabase.settingsFor(data, given);
    boolean unscored =
        mayChooseScores(given)
            && scores.subjectScore() == null
            && data.calculateRead(
                () ->
                    scores.properties().stream()
                        .noneMatch(
                            property -> data.contains(Node.ANY, Node.ANY, property, Node.ANY)));
    if (unscored || !indexed) {
      listener.step("Indexing");
      Settings settings = unscored ? given.withSubjectScore(SQ.INLINKS) : given;
      Maintenance.rebuildIndex(data, withWords(settings), listener);
    }
  }

  private Path draft() {
    return saved.folder().resolve("specqp-draft.tmp");
  }

  private static void publish(Path draft, Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  private long mine(DatasetGraph data) throws IOException {
    listener.step("Mining rules");
    long count;
    try {
      try (OutputStream file = Files.newOutputStream(draft())) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        count =
            RuleMiner.combined()
                .withProgress(line -> listener.step("  " + line))
                .mine(
                    DatasetFactory.wrap(data),
                    new BufferedWriter(
                        new OutputStreamWriter(new DigestOutputStream(file, digest), UTF_8)));
        file.write(lastLine(digest.digest()));
      }
      keepEditedRules();
      if (count == 0) {
        // Every query would warn of a file without rules.
        Files.deleteIfExists(saved.rules());
        return 0;
      }
      publish(draft(), saved.rules());
    } finally {
      Files.deleteIfExists(draft());
    }
    return count;
  }

  /** The file vouches for itself, so no kill can come between it and its checksum. */
  private static byte[] lastLine(byte[] checksum) {
    return ("# As mined, the text above had the SHA-256 "
            + HexFormat.of().formatHex(checksum)
            + "\n")
        .getBytes(UTF_8);
  }

  private boolean areRulesAsMined() throws IOException {
    MessageDigest digest = DigestUtils.getSha256Digest();
    long text = Files.size(saved.rules()) - lastLine(new byte[digest.getDigestLength()]).length;
    try (InputStream in = Files.newInputStream(saved.rules())) {
      IOUtils.copyLarge(
          in,
          new DigestOutputStream(OutputStream.nullOutputStream(), digest),
          0,
          Math.max(0, text));
      return Arrays.equals(in.readAllBytes(), lastLine(digest.digest()));
    }
  }

  private void keepEditedRules() throws IOException {
    if (!Files.exists(saved.rules()) || areRulesAsMined()) {
      return;
    }
    Path copy;
    int number = 0;
    do {
      copy = saved.folder().resolve("specqp-rules.edited-" + ++number + ".ttl");
    } while (Files.exists(copy));
    Files.copy(saved.rules(), copy);
    try (FileChannel channel = FileChannel.open(copy, StandardOpenOption.READ)) {
      channel.force(true);
    }
    listener.warning(
        "%s was edited. Newly mined rules replace it, and your version is kept, unused, as %s. To keep rules of your own in use, name their file with sq:rules in %s"
            .formatted(saved.rules(), copy, saved.settings()));
  }

  private void report(DatasetGraph data, long rules, boolean keptSettings) {
    ScoreSettings scores = IndexedDatabase.settingsFor(data, Settings.defaults());
    Node subject = scores.subjectProperty();
    listener.summary(
        "Scores: "
            + (scores.countsInlinks()
                ? "in-links, which is how often a triple's subject is referred to"
                : subject == null
                    ? "the data's own"
                    : "each subject's " + NodeFmtLib.strNT(subject)));
    if (scores.countsInlinks() && mayChooseScores(given)) {
      ScoreAdvice advice = ScoreAdvice.sample(data);
      advice
          .onReifiers()
          .filter(property -> !scores.properties().contains(property))
          .ifPresent(property -> suggest("--score-property", property));
      advice.onSubjects().ifPresent(property -> suggest("--subject-score", property));
    }
    listener.summary("Words: " + (given.words().orElse(true) ? "indexed" : "not indexed"));
    listener.summary(
        rules == 0
            ? "Rules: none found"
            : String.format(Locale.ROOT, "Rules: %,d, in %s", rules, saved.rules()));
    Settings settings = saved.read();
    listener.summary(
        "Settings: scoreShare %s, maxDropped %s, rarity %s, %s %s"
            .formatted(
                settings.scoreShare(),
                settings.maxDropped(),
                settings.rarity(),
                keptSettings ? "as they were in" : "in",
                saved.settings()));
  }

  private void suggest(String flag, Node property) {
    listener.summary(
        "  If a number of the data says what matters, such as %s, give it to 'specqp index' as %s"
            .formatted(NodeFmtLib.strNT(property), flag));
  }
}
