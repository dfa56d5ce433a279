package io.github.camelrfid.simulator.internal.link;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Opens loopback sockets and relays bytes between a socket and a simulated device. */
public final class LoopbackSockets {

    private static final Pattern LOOPBACK_LITERAL = Pattern.compile("127\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");

    public static final InetAddress LOOPBACK = loopback("127.0.0.1");

    private LoopbackSockets() {}

    public static InetAddress loopback(String literal) {
        Matcher matcher = LOOPBACK_LITERAL.matcher(literal);
        if (!matcher.matches()) {
            throw new IllegalArgumentException(
                    "The address must be a loopback address such as 127.0.0.7, not " + literal);
        }
        byte[] address = {127, 0, 0, 0};
        for (int i = 1; i < address.length; i++) {
            address[i] = (byte) Bytes.inRange("Each part of " + literal, Integer.parseInt(matcher.group(i)), 0, 0xFF);
        }
        try {
            return InetAddress.getByAddress(address);
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ServerSocket listen(int port) {
        try {
            return new ServerSocket(port, 0, LOOPBACK);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot listen on 127.0.0.1:" + port + ": " + e.getMessage(), e);
        }
    }

    /** Binds a port without listening, so that connections are refused and the system does not reassign the port. */
    public static Closeable reserve(int port) {
        Socket socket = new Socket();
        try {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(LOOPBACK, port));
        } catch (IOException stillHeldByOldConnections) {
            close(socket);
        }
        return socket;
    }

    /** Relays bytes between a socket and a device until either of them closes the link, and then closes the socket. */
    public static void serve(Socket socket, @Nullable SSLContext tls, Function<LinkListener, HostToDeviceLink> device) {
        try {
            socket.setTcpNoDelay(true);
            Socket stream = tls == null ? socket : startTls(socket, tls);
            InputStream in = stream.getInputStream();
            Optional<HostToDeviceLink> opened =
                    ReconnectingLink.connectIfPowered(device, host(stream.getOutputStream(), socket));
            if (opened.isEmpty()) {
                return;
            }
            try (HostToDeviceLink link = opened.get()) {
                byte[] buffer = new byte[8192];
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    link.write(Arrays.copyOf(buffer, count));
                }
            }
        } catch (IOException linkEnded) {
            // A host may disconnect at any time. The device then waits for the next connection.
        } finally {
            close(socket);
        }
    }

    private static Socket startTls(Socket socket, SSLContext tls) throws IOException {
        SSLSocket tlsSocket = (SSLSocket) tls.getSocketFactory().createSocket(socket, null, socket.getPort(), true);
        tlsSocket.setUseClientMode(false);
        tlsSocket.startHandshake();
        return tlsSocket;
    }

    /**
     * Returns a listener that writes the device's output to the stream. To end the link, the listener closes the
     * underlying TCP socket. Closing the TLS socket instead would hang while a write is blocked.
     */
    private static LinkListener host(OutputStream out, Socket plain) {
        return new LinkListener() {
            @Override
            public void received(byte[] bytes) {
                try {
                    out.write(bytes);
                } catch (IOException linkEnded) {
                    close(plain);
                }
            }

            @Override
            public void disconnected() {
                close(plain);
            }
        };
    }

    public static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException alreadyBroken) {
            // The file descriptor is released even if close() fails.
        }
    }
}
