package org.specqp.util;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts records of four unsigned longs in bounded memory: sorted runs go to one temporary file, and
 * are merged as they are read.
 */
public final class RecordSorter implements AutoCloseable {
  private static final int WIDTH = RadixSort.WIDTH;
  private static final int RECORD_BYTES = WIDTH * Long.BYTES;
  private static final int LEAST_BUFFER_BYTES = 512;

  private final @Nullable Path directory;
  private final int runRecords;
  private long[] records = new long[WIDTH * 16];
  private long[] spare = new long[0];
  private int size;
  private @Nullable RecordFile file;

  /** Spills into a directory, or into the system's temporary one if that is null. */
  public RecordSorter(@Nullable Path directory) {
    this(directory, defaultRunRecords());
  }

  /** Holds so many records in memory, twice. */
  public RecordSorter(@Nullable Path directory, int runRecords) {
    this.directory = directory;
    this.runRecords = runRecords;
  }

  /** Returns the length of the runs with which a sorter takes a 32nd of the heap, or less. */
  public static int defaultRunRecords() {
    return (int) Math.min(1 << 20, Runtime.getRuntime().maxMemory() / 64 / RECORD_BYTES);
  }

  public void add(long first, long second, long third, long fourth) {
    if (size * WIDTH == records.length || size == runRecords) {
      makeRoom();
    }
    int at = size++ * WIDTH;
    records[at] = first;
    records[at + 1] = second;
    records[at + 2] = third;
    records[at + 3] = fourth;
  }

  private void makeRoom() {
    if (size == runRecords) {
      spill();
    } else {
      records = Arrays.copyOf(records, (int) Math.min(size * 4L, runRecords) * WIDTH);
    }
  }

  /** Returns how many records were added. */
  public long size() {
    return size + (file == null ? 0 : file.size());
  }

  /** Returns all records in order, repeats included. Nothing may be added afterwards. */
  public RecordCursor sorted() {
    sort();
    spare = new long[0];
    RecordCursor rest = new InMemory(records, size);
    if (file == null) {
      return rest;
    }
    long share = (long) runRecords * RECORD_BYTES / file.runs();
    int bufferBytes = (int) Math.max(LEAST_BUFFER_BYTES, Math.min(RecordFile.BUFFER_BYTES, share));
    List<RecordCursor> runs = new ArrayList<>(List.of(rest));
    for (int run = 0; run < file.runs(); run++) {
      runs.add(file.run(run, bufferBytes));
    }
    return new Merge(runs);
  }

  private void sort() {
    if (spare.length < size * WIDTH) {
      spare = new long[size * WIDTH];
    }
    new RadixSort(records, spare).sort(0, size, 0);
  }

  private void spill() {
    sort();
    if (file == null) {
      file = new RecordFile(directory);
    }
    for (int at = 0; at < size * WIDTH; at += WIDTH) {
      file.add(records[at], records[at + 1], records[at + 2], records[at + 3]);
    }
    file.endRun();
    size = 0;
  }

  @Override
  public void close() {
    records = new long[0];
    spare = records;
    if (file != null) {
      file.close();
    }
  }

  private static final class InMemory implements RecordCursor {
    private final long[] record = new long[WIDTH];
    private final long[] records;
    private final int end;
    private int at;

    InMemory(long[] records, int size) {
      this.records = records;
      this.end = size * WIDTH;
    }

    @Override
    public boolean next() {
      if (at == end) {
        return false;
      }
      for (int field = 0; field < WIDTH; field++) {
        record[field] = records[at++];
      }
      return true;
    }

    @Override
    public long[] record() {
      return record;
    }
  }

  /** A binary heap of runs by their current records, each of which stays in one array. */
  private static final class Merge implements RecordCursor {
    private final RecordCursor[] runs;
    private final long[][] heads;
    private final int[] heap;
    private int size;
    private boolean started;

    Merge(List<RecordCursor> all) {
      runs = all.toArray(RecordCursor[]::new);
      heads = all.stream().map(RecordCursor::record).toArray(long[][]::new);
      heap = new int[runs.length];
      for (int run = 0; run < runs.length; run++) {
        if (runs[run].next()) {
          heap[size++] = run;
        }
      }
      for (int place = size / 2 - 1; place >= 0; place--) {
        sink(place);
      }
    }

    @Override
    public boolean next() {
      if (started && size > 0) {
        if (!runs[heap[0]].next()) {
          heap[0] = heap[--size];
        }
        sink(0);
      }
      started = true;
      return size > 0;
    }

    private void sink(int from) {
      int run = heap[from];
      int place = from;
      for (int child; (child = 2 * place + 1) < size; place = child) {
        if (child + 1 < size && isBefore(heap[child + 1], heap[child])) {
          child++;
        }
        if (!isBefore(heap[child], run)) {
          break;
        }
        heap[place] = heap[child];
      }
      heap[place] = run;
    }

    private boolean isBefore(int left, int right) {
      return RadixSort.isBefore(heads[left], 0, heads[right], 0);
    }

    @Override
    public long[] record() {
      return heads[heap[0]];
    }
  }
}
