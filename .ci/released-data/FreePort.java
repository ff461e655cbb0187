import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Prints a free port of loopback. A stock Fuseki does not say which one it took for port 0. */
final class FreePort {
  public static void main(String[] args) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      System.out.println(free.getLocalPort());
    }
  }
}
