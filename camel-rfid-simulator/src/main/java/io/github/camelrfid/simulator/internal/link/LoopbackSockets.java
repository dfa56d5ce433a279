package io.github.camelrfid.simulator.internal.link;

import io.github.camelrfid.simulator.Attachment;
import io.github.camelrfid.simulator.Host;
import io.github.camelrfid.simulator.internal.Bytes;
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

/** Loopback sockets. */
public final class LoopbackSockets {

    private static final Pattern LOOPBACK_LITERAL = Pattern.compile("127\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})");

    public static final InetAddress LOOPBACK = loopback("127.0.0.1");

    private LoopbackSockets() {}

    public static InetAddress loopback(String literal) {
        Matcher matcher = LOOPBACK_LITERAL.matcher(literal);
        if (!matcher.matches()) {
            throw new IllegalArgumentException("The address must be a loopback one such as 127.0.0.7, not " + literal);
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

    /** Keeps the system from giving a port away, without listening on it. */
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

    /** Carries bytes between a socket and a device until either ends the link, and closes the socket. */
    public static void serve(Socket socket, @Nullable SSLContext tls, Function<Host, Attachment> device) {
        try {
            socket.setTcpNoDelay(true);
            Socket stream = tls == null ? socket : startTls(socket, tls);
            InputStream in = stream.getInputStream();
            Optional<Attachment> attached =
                    ReconnectingLink.connectIfPowered(device, host(stream.getOutputStream(), socket));
            if (attached.isEmpty()) {
                return;
            }
            try (Attachment attachment = attached.get()) {
                byte[] buffer = new byte[8192];
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    attachment.write(Arrays.copyOf(buffer, count));
                }
            }
        } catch (IOException linkEnded) {
            // A host may go away at any time; a reader then just waits for the next.
        } finally {
            close(socket);
        }
    }

    private static Socket startTls(Socket socket, SSLContext tls) throws IOException {
        SSLSocket secured = (SSLSocket) tls.getSocketFactory().createSocket(socket, null, socket.getPort(), true);
        secured.setUseClientMode(false);
        secured.startHandshake();
        return secured;
    }

    /** Closes the plain socket under any TLS, whose own close would wait for a blocked write. */
    private static Host host(OutputStream out, Socket plain) {
        return new Host() {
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
            // The descriptor is released all the same.
        }
    }
}
