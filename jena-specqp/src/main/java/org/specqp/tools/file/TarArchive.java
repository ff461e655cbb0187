package org.specqp.tools.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.lang3.Strings;
import org.jspecify.annotations.Nullable;

/**
 * A tar archive, compressed or not. It has no table of contents, so one stream moves from entry to
 * entry, and starts again only to go back.
 */
final class TarArchive {
  private final Path file;
  private @Nullable TarArchiveInputStream stream;
  private int reached;
  private int last;

  TarArchive(Path file) {
    this.file = file;
  }

  /** A file whose name tells a format of data is not looked into. */
  static boolean isOne(Path file) throws IOException {
    if (!Files.isRegularFile(file) || DataFile.of(file).hasFormat()) {
      return false;
    }
    try (InputStream in = FileBytes.open(file)) {
      byte[] head = in.readNBytes(TarConstants.DEFAULT_RCDSIZE);
      return TarArchiveInputStream.matches(head, head.length);
    }
  }

  /** Lists the files, which reads the whole archive, and so checks its compression's checksum. */
  List<DataFile> entries() throws IOException {
    List<DataFile> found = new ArrayList<>();
    try (InputStream in = FileBytes.open(file);
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8")) {
      int number = 0;
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        int place = ++number;
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          String name = Strings.CS.removeStart(entry.getName(), "./");
          found.add(
              new DataFile(
                      file + "/" + name,
                      FileBytes.extension(name),
                      entry.getSize(),
                      () -> open(place))
                  .slowToOpen());
          last = place;
        }
      }
      in.transferTo(OutputStream.nullOutputStream());
    }
    return found;
  }

  private InputStream open(int place) throws IOException {
    if (stream == null || reached >= place) {
      close();
      stream = new TarArchiveInputStream(FileBytes.open(file), "UTF-8");
    }
    for (; reached < place; reached++) {
      if (stream.getNextEntry() == null) {
        throw new IOException("the archive has changed meanwhile");
      }
    }
    return new ProxyInputStream(stream) {
      @Override
      public void close() throws IOException {
        if (place == last) {
          TarArchive.this.close();
        }
      }
    };
  }

  private void close() throws IOException {
    if (stream != null) {
      stream.close();
    }
    stream = null;
    reached = 0;
  }
}
