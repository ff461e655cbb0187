package org.specqp.fuseki.jena;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import org.apache.commons.io.input.NullInputStream;
import org.junit.jupiter.api.Test;
import org.specqp.LimitExceededException;

class Utf8BodyTest {
  @Test
  void aLineWithoutEndIsRefusedByItsNumberBeforeMemoryRunsOut() {
    InputStream endless =
        new SequenceInputStream(
            new ByteArrayInputStream("one\ntwo\n".getBytes(UTF_8)),
            new NullInputStream(1L << 30) {
              @Override
              protected void processBytes(byte[] bytes, int offset, int length) {
                Arrays.fill(bytes, offset, offset + length, (byte) 'x');
              }
            });

    assertThatThrownBy(() -> new Utf8Body(endless).transferTo(OutputStream.nullOutputStream()))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContainingAll("line 3", "the line has more than");
  }
}
