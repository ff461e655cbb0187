package org.specqp.jena;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import org.apache.jena.dboe.base.file.BufferChannel;
import org.apache.jena.dboe.base.file.BufferChannelFile;
import org.apache.jena.dboe.transaction.txn.journal.Journal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a commit's journal entries with one system call. Jena 5.6.0 and 6.2.0 use two for each
 * entry, and cannot open a database whose process was killed between them. The bytes stay the same,
 * and reach the file before the sync that makes the commit.
 */
public final class JournalChannel implements BufferChannel {
  private static final Logger LOG = LoggerFactory.getLogger(JournalChannel.class);

  private static final @Nullable Field CHANNEL = channelField();

  private final BufferChannel file;
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

  private JournalChannel(BufferChannel file) {
    this.file = file;
  }

  /** Jena offers no other way in than reflection. */
  private static @Nullable Field channelField() {
    try {
      Field field = Journal.class.getDeclaredField("channel");
      field.setAccessible(true);
      return field;
    } catch (ReflectiveOperationException | RuntimeException e) {
      LOG.warn("TDB2 writes its journal in pieces, which a crash can leave incomplete", e);
      return null;
    }
  }

  /** Call it as each writer begins: after an interrupt, the journal reopens with a new channel. */
  public static void install(Journal journal) {
    try {
      if (CHANNEL != null && CHANNEL.get(journal) instanceof BufferChannelFile channel) {
        CHANNEL.set(journal, new JournalChannel(channel));
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("The field was made accessible", e);
    }
  }

  @Override
  public synchronized int write(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    pending.writeBytes(bytes);
    return bytes.length;
  }

  private synchronized BufferChannel flushed() {
    ByteBuffer bytes = ByteBuffer.wrap(pending.toByteArray());
    pending.reset();
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
    return file;
  }

  @Override
  public void sync() {
    flushed().sync();
  }

  @Override
  public BufferChannel duplicate() {
    return flushed().duplicate();
  }

  @Override
  public long position() {
    return flushed().position();
  }

  @Override
  public void position(long position) {
    flushed().position(position);
  }

  @Override
  public int read(ByteBuffer buffer) {
    return flushed().read(buffer);
  }

  @Override
  public int read(ByteBuffer buffer, long position) {
    return flushed().read(buffer, position);
  }

  @Override
  public int write(ByteBuffer buffer, long position) {
    return flushed().write(buffer, position);
  }

  @Override
  public void truncate(long size) {
    flushed().truncate(size);
  }

  @Override
  public long size() {
    return flushed().size();
  }

  @Override
  public boolean isEmpty() {
    return flushed().isEmpty();
  }

  @Override
  public String getLabel() {
    return file.getLabel();
  }

  @Override
  public String getFilename() {
    return file.getFilename();
  }

  @Override
  public void close() {
    try {
      flushed();
    } finally {
      file.close();
    }
  }
}
