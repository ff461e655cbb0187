package org.specqp.store.words.index;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.NoLockFactory;

/**
 * Maps files as TDB2 does, until the collector frees them, so a reader needs no closing. Lucene's
 * own way differs with the version of Java, and fails once its classes are relocated. TDB2's lock
 * keeps other processes out.
 */
final class MappedDirectory extends FSDirectory {
  private static final long PART_BYTES = 1L << 30;

  MappedDirectory(Path folder) throws IOException {
    super(folder, NoLockFactory.INSTANCE);
  }

  @Override
  public IndexInput openInput(String name, IOContext context) throws IOException {
    ensureCanRead(name);
    List<ByteBuffer> parts = new ArrayList<>();
    try (FileChannel file = FileChannel.open(directory.resolve(name))) {
      for (long start = 0; start <= file.size(); start += PART_BYTES) {
        long length = Math.min(PART_BYTES, file.size() - start);
        parts.add(
            file.map(FileChannel.MapMode.READ_ONLY, start, length).order(ByteOrder.LITTLE_ENDIAN));
      }
    }
    return new ByteBuffersIndexInput(new ByteBuffersDataInput(parts), name);
  }
}
