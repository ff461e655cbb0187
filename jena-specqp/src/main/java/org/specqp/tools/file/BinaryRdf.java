package org.specqp.tools.file;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.jena.atlas.RuntimeIOException;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.protobuf.ProtobufRDF;
import org.apache.jena.riot.system.PrefixMapFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.thrift.TRDF;
import org.apache.jena.riot.thrift.Thrift2StreamRDF;
import org.apache.jena.riot.thrift.wire.RDF_StreamRow;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;

/** Reads RDF Thrift and RDF Protobuf, and refuses a file that ends inside a statement. */
final class BinaryRdf {
  private static final String DAMAGED =
      "it is cut short, damaged or in another format; copy or export it again";

  private BinaryRdf() {}

  static boolean reads(Lang lang) {
    return lang.equals(Lang.RDFTHRIFT) || lang.equals(Lang.RDFPROTO);
  }

  static void parse(InputStream in, Lang lang, StreamRDF destination) throws IOException {
    if (lang.equals(Lang.RDFTHRIFT)) {
      thrift(new BufferedInputStream(in, FileBytes.BUFFER_SIZE), destination);
      return;
    }
    try {
      ProtobufRDF.inputStreamToStreamRDF(in, destination);
    } catch (RuntimeIOException e) {
      throw e.getCause() instanceof InvalidProtocolBufferException
          ? new RiotException(DAMAGED, e)
          : e;
    }
  }

  // Jena's own loop takes the end of the input for the end of the data, even inside a row.
  private static void thrift(BufferedInputStream in, StreamRDF destination) throws IOException {
    TProtocol protocol = TRDF.protocol(in);
    Thrift2StreamRDF visitor = new Thrift2StreamRDF(PrefixMapFactory.create(), destination);
    while (!FileBytes.peek(in, 1).isEmpty()) {
      RDF_StreamRow row = new RDF_StreamRow();
      try {
        row.read(protocol);
      } catch (TException e) {
        throw new RiotException(DAMAGED, e);
      }
      if (!row.isSet()) {
        throw new RiotException(DAMAGED);
      }
      TRDF.visit(row, visitor);
    }
  }
}
