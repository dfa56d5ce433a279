package io.github.camelrfid.benchmarks.load;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.SimulatedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Serves a simulated reader over TCP as a serial-to-TCP adapter would, limited to a baud rate in both directions. */
public final class ThrottledSerialGateway implements Closeable {
    /** Eight data bits, one start bit and one stop bit. */
    public static final int BITS_PER_BYTE = 10;

    private static final int CHUNK_BYTES = 32;

    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final long byteNanos;

    public ThrottledSerialGateway(SimulatedReader reader, int baud) throws IOException {
        byteNanos = TimeUnit.SECONDS.toNanos(BITS_PER_BYTE) / baud;
        Thread thread = new Thread(() -> serve(reader), "throttled-serial-gateway");
        thread.setDaemon(true);
        thread.start();
    }

    public int port() {
        return server.getLocalPort();
    }

    private void serve(SimulatedReader reader) {
        try (Socket socket = server.accept();
                Attachment link = reader.attach(new ThrottledHost(socket))) {
            socket.setTcpNoDelay(true);
            InputStream requests = socket.getInputStream();
            byte[] buffer = new byte[CHUNK_BYTES];
            for (int count = requests.read(buffer); count > 0; count = requests.read(buffer)) {
                Timing.waitUntil(System.nanoTime() + count * byteNanos);
                link.write(Arrays.copyOf(buffer, count));
            }
        } catch (IOException expected) {
            // The host has disconnected. An early disconnect needs no handling here, because the benchmark fails if
            // reads are missing.
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private final class ThrottledHost implements Host {
        private final Socket socket;

        ThrottledHost(Socket socket) {
            this.socket = socket;
        }

        @Override
        public void received(byte[] bytes) {
            long start = System.nanoTime();
            try {
                for (int from = 0; from < bytes.length; from += CHUNK_BYTES) {
                    int count = Math.min(CHUNK_BYTES, bytes.length - from);
                    Timing.waitUntil(start + (from + count) * byteNanos);
                    socket.getOutputStream().write(bytes, from, count);
                }
            } catch (IOException expected) {
                // The host has disconnected. An early disconnect needs no handling here, because the benchmark fails if
                // reads are missing.
            }
        }

        @Override
        public void disconnected() {}
    }
}
