package org.specqp.store.tdb.build;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.specqp.store.ScoreSettings;
import org.specqp.store.tdb.format.BaseWriter;
import org.specqp.store.tdb.format.ChangeLog;
import org.specqp.store.tdb.format.Commit;
import org.specqp.store.tdb.format.Delta;
import org.specqp.store.tdb.format.IndexFiles;
import org.specqp.store.tdb.format.IndexRecords;
import org.specqp.store.tdb.format.Keys;
import org.specqp.store.tdb.read.Generation;

/** A generation in the making. Unless it is published, closing it leaves nothing behind. */
public final class Draft implements AutoCloseable {
  private final @Nullable IndexFiles files;
  private final ScoreSettings settings;
  private final @Nullable Path folder;
  private @Nullable ChangeLog log;
  private @Nullable IndexRecords records;
  private Commit.@Nullable Stamp stamp;
  private long logged;
  private boolean published;

  /** Without files, it is made in memory. */
  public Draft(@Nullable IndexFiles files, ScoreSettings settings) throws IOException {
    this.files = files;
    this.settings = settings;
    this.folder = files == null ? null : files.draft();
  }

  /** Returns where its making may keep temporary files, or null for the system's place. */
  @Nullable Path scratch() {
    return folder;
  }

  /** Writes the base of the data with a stamp; see {@link BaseWriter#write}. */
  public void write(Commit.Stamp data, Consumer<Keys.Sink> source) throws IOException {
    records = new IndexRecords(BaseWriter.write(folder, source), Delta.EMPTY);
    log = folder == null ? null : IndexFiles.complete(folder, settings, data);
    stamp = data;
  }

  /** Makes a commit that came after the base's data. */
  public void append(Commit commit, Commit.Stamp data) throws IOException {
    commit.applyTo(Objects.requireNonNull(records));
    if (log != null) {
      log.prepare(commit, data);
      log.commit();
    }
    logged += commit.weight();
    stamp = data;
  }

  /** Makes it the index on disk. */
  public Generation publish() throws IOException {
    IndexRecords all = Objects.requireNonNull(records);
    Path place = files == null || folder == null || log == null ? null : files.publish(folder, log);
    published = true;
    return new Generation(
        all.base(),
        settings,
        place,
        log,
        new Generation.Revision(all.delta(), 0, logged, Objects.requireNonNull(stamp)));
  }

  @Override
  public void close() {
    if (!published && folder != null) {
      IOUtils.closeQuietly(log);
      IndexFiles.retire(folder);
    }
  }
}
