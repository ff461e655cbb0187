package org.specqp.store.tdb.format;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The commits since a base was written. An entry is the length of its changes, the stamp of the
 * data after them, the changes, and a checksum of all that. The first has only the base's stamp.
 *
 * <p>An entry is written before TDB2 commits, so after a kill the data's stamp is that of the last
 * entry or of the one before. It uses no channel, which an interrupt of the writer would close.
 */
public final class ChangeLog implements Closeable {
  static final String FILE = "changes.log";

  private static final int HEADER_BYTES = Integer.BYTES + 2 * Long.BYTES;

  private Path path;
  private @Nullable RandomAccessFile file;
  private long committed;
  private long written;

  private ChangeLog(Path path, long length) {
    this.path = path;
    this.committed = length;
    this.written = length;
  }

  /** Starts the log of a new base. */
  public static ChangeLog create(Path folder, Commit.Stamp stamp) throws IOException {
    ChangeLog log = new ChangeLog(folder.resolve(FILE), 0);
    try {
      log.prepare(new Commit(), stamp);
    } finally {
      log.close();
    }
    log.commit();
    return log;
  }

  /** Returns the log up to the entry that has the data's stamp, or null if none has. */
  static @Nullable ChangeLog open(Path folder, Commit.Stamp stamp, Consumer<Commit> replay)
      throws IOException {
    Path path = folder.resolve(FILE);
    long length = Files.size(path);
    long position = 0;
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new FileInputStream(path.toFile())))) {
      while (length - position >= HEADER_BYTES + Integer.BYTES) {
        ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
        int size = header.getInt(0);
        position += HEADER_BYTES + (long) size + Integer.BYTES;
        if (size < 0 || position > length) {
          return null;
        }
        ByteBuffer changes = ByteBuffer.wrap(in.readNBytes(size));
        if (in.readInt() != checksum(header, changes)) {
          return null;
        }
        replay.accept(new Commit(changes.position(size)));
        if (stamp.equals(new Commit.Stamp(header.getLong(4), header.getLong(12)))) {
          return new ChangeLog(path, position);
        }
      }
    }
    return null;
  }

  private static int checksum(ByteBuffer header, ByteBuffer changes) {
    CRC32C checksum = new CRC32C();
    checksum.update(header.duplicate());
    checksum.update(changes.duplicate());
    return (int) checksum.getValue();
  }

  /** Notes that its folder has been renamed. */
  void movedTo(Path folder) {
    path = folder.resolve(FILE);
  }

  /** Makes an entry durable, in place of any that was prepared and not committed. */
  public void prepare(Commit commit, Commit.Stamp stamp) throws IOException {
    ByteBuffer changes = commit.bytes();
    ByteBuffer entry = ByteBuffer.allocate(HEADER_BYTES + changes.limit() + Integer.BYTES);
    entry.putInt(changes.limit()).putLong(stamp.roots()).putLong(stamp.checksum());
    int checksum = checksum(entry.slice(0, HEADER_BYTES), changes);
    entry.put(changes).putInt(checksum);
    if (file == null) {
      file = new RandomAccessFile(path.toFile(), "rw");
    }
    if (file.length() != committed) {
      file.setLength(committed);
    }
    file.seek(committed);
    file.write(entry.array());
    file.getFD().sync();
    written = committed + entry.limit();
  }

  public void commit() {
    committed = written;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
      file = null;
    }
  }
}
