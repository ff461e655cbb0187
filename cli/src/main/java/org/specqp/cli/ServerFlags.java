package org.specqp.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code specqp serve} that hold whatever it serves. */
final class ServerFlags {
  @Option(names = "--port", paramLabel = "N", description = "Default: 3030; 0 picks a free one.")
  int port = 3030;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen; 0.0.0.0 is every network. Default: localhost.")
  String host = "localhost";

  @Option(names = "--update", description = "Let clients change the data.")
  boolean update;

  @Option(
      names = "--allow-origin",
      paramLabel = "SITE",
      split = ",",
      description = "Let the pages of a site, such as https://example.org, use this server.")
  List<String> origins = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop a query after this long; 0 never does. Default: 30.")
  double timeout = 30;

  @Option(
      names = "--update-timeout",
      paramLabel = "SECONDS",
      description = "Stop an update whose WHERE takes this long; 0 never does. Default: 300.")
  double updateTimeout = 300;

  @Option(
      names = "--max-query-bytes",
      paramLabel = "N",
      description = "Refuse a larger query or form. Default: 33554432 (32 MiB).")
  @Nullable Long maxQueryBytes;

  @Option(
      names = "--max-result-bytes",
      paramLabel = "N",
      description = "Refuse a larger ranked result or graph. Default: 268435456 (256 MiB).")
  @Nullable Long maxResultBytes;

  @Option(
      names = "--auto-compact",
      description = "Compact the database whenever most of its files are garbage.")
  boolean autoCompact;

  @Option(names = "--allow-compact", description = "Let clients compact, by POST /$/compact.")
  boolean allowCompact;

  @Option(
      names = "--backup-dir",
      paramLabel = "DIR",
      description = "Let clients make backups in this folder, by POST /$/backup.")
  @Nullable Path backups;

  boolean needDisk() {
    return autoCompact || allowCompact || backups != null;
  }

  void check() {
    if (backups != null && Files.exists(backups) && !Files.isDirectory(backups)) {
      throw new UsageException("--backup-dir names a folder, but " + backups + " is a file");
    }
    if (port < 0 || port > 65_535) {
      throw new UsageException("--port must be from 0 to 65535, not " + port);
    }
    checkSeconds("--timeout", timeout);
    checkSeconds("--update-timeout", updateTimeout);
    checkBytes("--max-query-bytes", maxQueryBytes);
    checkBytes("--max-result-bytes", maxResultBytes);
  }

  private static void checkSeconds(String flag, double seconds) {
    if (!Double.isFinite(seconds) || seconds < 0) {
      throw new UsageException(flag + " must be 0 or more seconds, not " + seconds);
    }
  }

  private static void checkBytes(String flag, @Nullable Long bytes) {
    if (bytes != null && bytes <= 0) {
      throw new UsageException(flag + " must be a number of bytes above 0, not " + bytes);
    }
  }

  static long millis(double seconds) {
    return (long) Math.ceil(seconds * 1000);
  }
}
