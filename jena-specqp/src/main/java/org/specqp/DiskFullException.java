package org.specqp;

/** A write, a compaction or a backup did not fit on the disk. Nothing of it is kept. */
public final class DiskFullException extends SpecQPException {
  private static final long serialVersionUID = 1L;

  public DiskFullException(String message) {
    super(message);
  }

  public DiskFullException(String message, Throwable cause) {
    super(message, cause);
  }
}
