package org.specqp.store.tdb.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.specqp.util.RecordCursor;

/** Makes a base of sorted records, and adds the order by score of the long lists among them. */
public final class BaseWriter implements Keys.Sink {
  private final Keys.Sink table;

  /** Takes what comes after the lists in the table. */
  private final KeySorter later;

  private final long[] ids = new long[Keys.SHORT_LIST];
  private final long[] scores = new long[Keys.SHORT_LIST];
  private int listTag;
  private long fixedEnd;
  private long length;

  private BaseWriter(Keys.Sink table, KeySorter later) {
    this.table = table;
    this.later = later;
  }

  /**
   * Writes a base into a folder, or into memory if that is null.
   *
   * @param records gives every record but the ranked ones. Values may come at any time, and the
   *     others must come in order.
   */
  public static PackedTable write(@Nullable Path folder, Consumer<Keys.Sink> records)
      throws IOException {
    Consumer<Keys.Sink> all =
        table -> {
          try (KeySorter later = new KeySorter(folder)) {
            records.accept(new BaseWriter(table, later));
            copy(later.sorted(), table);
          }
        };
    return folder == null ? TableWriter.inMemory(all) : TableWriter.onDisk(folder, all);
  }

  public static void copy(RecordCursor records, Keys.Sink sink) {
    while (records.next()) {
      long[] record = records.record();
      sink.accept((int) record[0], record[1], record[2], record[3]);
    }
  }

  @Override
  public void accept(int tag, long first, long second, long third) {
    (tag >= Keys.VALUES ? later : table).accept(tag, first, second, third);
    if (!Keys.isById(tag)) {
      return;
    }
    if (tag != listTag || first != fixedEnd) {
      listTag = tag;
      fixedEnd = first;
      length = 0;
    }
    if (length < Keys.SHORT_LIST) {
      ids[(int) length] = second;
      scores[(int) length] = third;
    } else {
      for (int i = 0; length == Keys.SHORT_LIST && i < Keys.SHORT_LIST; i++) {
        later.accept(Keys.ranked(tag), first, scores[i], ids[i]);
      }
      later.accept(Keys.ranked(tag), first, /* second= */ third, /* third= */ second);
    }
    length++;
  }
}
