package org.specqp.benchmarks;

import static org.specqp.benchmarks.report.Numbers.fixed;
import static org.specqp.benchmarks.report.Numbers.rounded;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.Callable;
import org.apache.commons.io.FileUtils;
import org.specqp.benchmarks.report.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "words-loading",
    description = "Times ./specqp load with and without --words, in this command's heap size.")
final class WordsLoadingCommand implements Callable<Integer> {
  private static final int VOCABULARY = 1_000_000;
  private static final int LETTERS = 26;

  @Option(
      names = "--texts",
      defaultValue = "5000000",
      description = "Subjects, each with a type and a made-up text of 4 to 12 words.")
  int texts;

  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    Path work = output.work.resolve("words-loading");
    FileUtils.deleteDirectory(work.toFile());
    try {
      Path data = write(Files.createDirectories(work).resolve("texts.ttl"));
      // Untimed, this lets the launcher build and prepare its faster start.
      Processes.run(Processes.specqp("load", "--help"));
      double without = load(data, work.resolve("plain"), false);
      FileUtils.deleteDirectory(work.resolve("plain").toFile());
      double with = load(data, work.resolve("db"), true);
      long bytes = FileUtils.sizeOfDirectory(work.resolve("db/Data-0001/words").toFile());
      Table table = new Table("Texts", "Load, s", "With --words, s", "Ratio", "Word index, MB");
      table.add(
          fixed(texts, 0),
          rounded(without),
          rounded(with),
          fixed(with / without, 2),
          rounded(bytes / 1e6));
      output.print(table.markdown());
    } finally {
      FileUtils.deleteDirectory(work.toFile());
    }
    return 0;
  }

  /** A word's frequency is the inverse of its rank, as in a language, and common ones are short. */
  private Path write(Path file) throws IOException {
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("PREFIX : <http://example.org/>\n");
      for (int item = 0; item < texts; item++) {
        out.write(":item" + item + " a :Kind" + random.nextInt(100) + " ; :text \"");
        for (int left = 4 + random.nextInt(9); left > 0; left--) {
          long rank = (long) Math.pow(VOCABULARY, random.nextDouble());
          for (long rest = rank * 7919; rest > 0; rest /= LETTERS) {
            out.write('a' + (int) (rest % LETTERS));
          }
          out.write(left > 1 ? " " : "\" .\n");
        }
      }
    }
    return file;
  }

  private static double load(Path data, Path database, boolean words) {
    long start = System.nanoTime();
    Processes.run(Processes.specqp("load", "--loc=" + database, "--words=" + words, "" + data));
    return (System.nanoTime() - start) / 1e9;
  }
}
