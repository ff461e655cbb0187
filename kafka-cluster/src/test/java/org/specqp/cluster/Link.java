package org.specqp.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.io.IOUtils;

/** A way to the test's own broker, on loopback, that can be slow or cut. */
final class Link implements AutoCloseable {
  private final ServerSocket entrance;
  private final int exit;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** For each connection and direction; 0 cuts the link. */
  volatile int bytesPerSecond;

  Link(Brokers brokers, int bytesPerSecond) throws IOException {
    this.entrance = new ServerSocket(brokers.linkPort(), 0, InetAddress.getLoopbackAddress());
    this.exit = brokers.linkedPort();
    this.bytesPerSecond = bytesPerSecond;
    threads.execute(this::accept);
  }

  String address() {
    return "127.0.0.1:" + entrance.getLocalPort();
  }

  private void accept() {
    try {
      while (true) {
        connect(entrance.accept());
      }
    } catch (IOException closed) {
      threads.shutdown();
    }
  }

  private void connect(Socket client) {
    try {
      Socket broker = new Socket(InetAddress.getLoopbackAddress(), exit);
      threads.execute(() -> carry(client, broker));
      threads.execute(() -> carry(broker, client));
    } catch (IOException brokerIsDown) {
      IOUtils.closeQuietly(client);
    }
  }

  private void carry(Socket from, Socket to) {
    byte[] bytes = new byte[32_000];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      while (true) {
        int count = from.getInputStream().read(bytes);
        int rate = bytesPerSecond;
        if (count < 0 || rate == 0) {
          return;
        }
        Child.sleep(count * 1000L / rate);
        to.getOutputStream().write(bytes, 0, count);
      }
    } catch (IOException closed) {
      IOUtils.closeQuietly(from, to);
    }
  }

  @Override
  public void close() throws IOException {
    bytesPerSecond = 0;
    entrance.close();
  }
}
