package org.specqp.tools.file;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Finds the data in tar and ZIP archives. A workbook is a kind of ZIP archive. */
final class Archives {
  private static final Pattern NOT_DATA =
      Pattern.compile("(?i)(^|/)(\\.|__MACOSX/|(readme|licen[cs]e|notice|copying)\\b)|\\.ya?ml$");

  private Archives() {}

  /**
   * Returns the file itself, the data files of an archive, or the one part that the path names.
   *
   * @param anyName whether a format was given for entries whose names tell none
   */
  static List<DataFile> parts(Path path, boolean anyName) {
    Path file = path;
    while (file != null && !Files.exists(file)) {
      file = file.getParent();
    }
    try {
      if (file == null) {
        return List.of(DataFile.of(path));
      }
      FileBytes.refuseOldWorkbook(file);
      String part = file.relativize(path).toString().replace(File.separatorChar, '/');
      if (!FileBytes.startsWith(file, FileBytes.ZIP)) {
        return TarArchive.isOne(file)
            ? chosen(file, new TarArchive(file).entries(), part, anyName)
            : List.of(DataFile.of(path));
      }
      try (ZipFile zip = open(file)) {
        if (zip.getEntry("xl/workbook.xml") != null) {
          DataFile workbook = DataFile.of(file).as(DataFile.WORKBOOK);
          return List.of(part.isEmpty() ? workbook : workbook.atSheet(part));
        }
        if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
          throw new IOException("it is an office document but no .xlsx workbook; save it as CSV");
        }
        return chosen(file, entries(file, zip), part, anyName);
      }
    } catch (IOException e) {
      throw FileBytes.unreadable(path.toString(), e);
    }
  }

  private static List<DataFile> entries(Path file, ZipFile zip) {
    List<DataFile> found = new ArrayList<>();
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      String name = entry.getName();
      if (!entry.isDirectory()) {
        found.add(
            new DataFile(
                file + "/" + name,
                FileBytes.extension(name),
                entry.getSize(),
                () -> read(file, name)));
      }
    }
    return found;
  }

  private static List<DataFile> chosen(Path file, List<DataFile> all, String part, boolean anyName)
      throws IOException {
    List<DataFile> found = new ArrayList<>();
    for (DataFile entry : all) {
      String name = entry.name().substring(file.toString().length() + 1);
      if (part.isEmpty() ? !NOT_DATA.matcher(name).find() : part.equals(name)) {
        found.add(entry);
      }
    }
    if (found.isEmpty()) {
      throw new IOException("the archive has no " + (part.isEmpty() ? "data file" : part));
    }
    List<DataFile> unknown = found.stream().filter(entry -> !entry.hasFormat()).toList();
    if (!anyName && !unknown.isEmpty() && unknown.size() < found.size()) {
      throw new IOException(
          "the name of "
              + unknown.get(0).name()
              + " does not tell its format; give --format, or name the files to load, as in "
              + found.stream().filter(DataFile::hasFormat).findFirst().orElseThrow().name());
    }
    return found;
  }

  private static InputStream read(Path file, String name) throws IOException {
    ZipFile zip = open(file);
    try {
      ZipArchiveEntry entry = zip.getEntry(name);
      // Neither this reader of archives nor the JDK's notices a damaged entry.
      return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          int count = super.read(target, offset, length);
          if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
            throw new IOException("its checksum is wrong; copy or download it again");
          }
          return count;
        }

        @Override
        public void close() throws IOException {
          try (zip) {
            super.close();
          }
        }
      };
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  private static ZipFile open(Path file) throws IOException {
    try {
      return ZipFile.builder().setPath(file).get();
    } catch (IOException e) {
      throw new IOException("it is a ZIP archive or a workbook that is cut short or damaged", e);
    }
  }
}
