package org.specqp.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** The chaos run means something only if its audit can fail. */
class AuditTest {
  private final History history = new History();

  /** Of a log that has these items at the offsets 0, 1 and so on. */
  private Audit audit(int... items) {
    return new Audit(
        history,
        IntStream.range(0, items.length)
            .mapToObj(
                i ->
                    new ConsumerRecord<>(
                        "t", 0, i, new byte[0], (":item" + items[i] + " a :Item").getBytes(UTF_8)))
            .toList());
  }

  private static History.Read read(long minOffset, long offset, String row) {
    return new History.Read(minOffset, new Http.Reply(200, offset, "item,score,count\n" + row));
  }

  @Test
  void aWriteThatIsLostRepeatedOrKeptThoughRefusedIsFound() {
    history.writes.put(1, new Http.Reply(204, 0, ""));
    history.writes.put(2, new Http.Reply(503, -1, ""));
    history.writes.put(3, new Http.Reply(504, -1, ""));

    assertThat(audit(1, 3).checkReplies()).isEmpty();
    assertThat(audit(3).checkReplies()).singleElement().asString().contains("acknowledged");
    assertThat(audit(1, 1).checkReplies()).singleElement().asString().contains("twice");
    assertThat(audit(1, 2).checkReplies()).singleElement().asString().contains("refused");
  }

  @Test
  void anAnswerThatIsStaleOrWrongForItsOffsetIsFound() {
    history.reads.add(read(0, 0, "item1,1.0,1"));
    assertThat(audit(1, 2).checkReplies()).isEmpty();

    history.reads.addAll(
        List.of(read(1, 0, "item1,1.0,1"), read(0, 1, "item1,1.0,1"), read(0, 0, "item1,0.5,1")));
    assertThat(audit(1, 2).checkReplies()).hasSize(3);
  }

  @Test
  void aWriteThatRanOnStaleDataIsFound() {
    List<String> quads = new ArrayList<>(Collections.nCopies(7, "types, scores and the counter"));
    quads.addAll(
        List.of(",item1,padding,x", ",item2,padding,x", ",item1,ticket,1", ",item2,ticket,2"));
    assertThat(audit(1, 2).checkData(quads)).isEmpty();

    quads.set(10, ",item2,ticket,1");
    assertThat(audit(1, 2).checkData(quads)).containsExactly("item 2 lacks ticket 2");
  }
}
