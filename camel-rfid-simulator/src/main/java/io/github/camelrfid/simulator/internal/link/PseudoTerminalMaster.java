package io.github.camelrfid.simulator.internal.link;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import io.github.camelrfid.simulator.internal.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The master side of a Linux pseudo-terminal in raw mode. Only {@link #write} may be called from a second thread. */
final class PseudoTerminalMaster {

    interface LibC extends Library {
        int openpt(int flags);

        int grantpt(int fd);

        int unlockpt(int fd);

        int ptsname(int fd, byte[] name, NativeLong size);

        int open(String path, int flags);

        int tcgetattr(int fd, byte[] termios);

        void cfmakeraw(byte[] termios);

        int tcsetattr(int fd, int when, byte[] termios);

        int poll(byte[] pollfd, NativeLong count, int timeoutMillis);

        NativeLong read(int fd, byte[] buffer, NativeLong size);

        NativeLong write(int fd, byte[] buffer, NativeLong size);

        int close(int fd);
    }

    private static final Map<String, String> C_NAMES = Map.of("openpt", "posix_openpt", "ptsname", "ptsname_r");
    private static final FunctionMapper NAMES =
            (library, method) -> C_NAMES.getOrDefault(method.getName(), method.getName());

    /** The Linux open() flags O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC. */
    private static final int OPEN_FLAGS = 0x2 | 0x100 | 0x800 | 0x80000;

    private static final int POLLIN = 0x1;
    private static final int POLLOUT = 0x4;
    private static final int POLLHUP = 0x10;
    private static final int POLL_MILLIS = 20;
    private static final int CHUNK = 4096;

    private final LibC libc;
    private final int fd;
    private final Path path;
    private final byte[] buffer = new byte[CHUNK];
    private boolean closed;

    private PseudoTerminalMaster(LibC libc, int fd, Path path) {
        this.libc = libc;
        this.fd = fd;
        this.path = path;
    }

    static PseudoTerminalMaster open() {
        LibC libc = Native.load("c", LibC.class, Map.of(Library.OPTION_FUNCTION_MAPPER, NAMES));
        int master = check("posix_openpt", libc.openpt(OPEN_FLAGS));
        try {
            check("grantpt", libc.grantpt(master));
            check("unlockpt", libc.unlockpt(master));
            byte[] name = new byte[128];
            check("ptsname_r", -libc.ptsname(master, name, new NativeLong(name.length)));
            byte[] termios = new byte[256];
            check("tcgetattr", libc.tcgetattr(master, termios));
            libc.cfmakeraw(termios);
            check("tcsetattr", libc.tcsetattr(master, 0, termios));
            // Open and close the port once, so that isInUse() is correct for a new port. isInUse() treats the poll flag
            // POLLHUP as "no program has the port open", but Linux sets that flag only after the port's first close.
            libc.close(check("open", libc.open(Native.toString(name), OPEN_FLAGS)));
            return new PseudoTerminalMaster(libc, master, Path.of(Native.toString(name)));
        } catch (UncheckedIOException e) {
            libc.close(master);
            throw e;
        }
    }

    private static int check(String function, int result) {
        if (result < 0) {
            throw new UncheckedIOException(new IOException(
                    "Cannot open a pseudo-terminal: " + function + " failed with errno " + Native.getLastError()));
        }
        return result;
    }

    Path path() {
        return path;
    }

    /** Returns whether a program has the port open or has left unread bytes in it. */
    boolean isInUse() {
        return (poll(POLLIN, 0) & (POLLIN | POLLHUP)) != POLLHUP;
    }

    /** Waits up to 20 ms for bytes, and returns an empty array if none arrive. */
    byte[] read() {
        poll(POLLIN, POLL_MILLIS);
        return Arrays.copyOf(
                buffer, Math.max(0, libc.read(fd, buffer, new NativeLong(CHUNK)).intValue()));
    }

    /**
     * Writes bytes to the program that has the port open, and waits if that program reads slowly. Gives up if the
     * program closes the port or {@code wanted} returns false.
     */
    synchronized void write(byte[] bytes, BooleanSupplier wanted) {
        int sent = 0;
        while (sent < bytes.length && !closed && wanted.getAsBoolean() && (poll(POLLOUT, POLL_MILLIS) & POLLHUP) == 0) {
            byte[] chunk = Bytes.slice(bytes, sent, Math.min(CHUNK, bytes.length - sent));
            sent += Math.max(
                    0, libc.write(fd, chunk, new NativeLong(chunk.length)).intValue());
        }
    }

    synchronized void close() {
        closed = true;
        libc.close(fd);
    }

    private int poll(int events, int timeoutMillis) {
        ByteBuffer pollfd = ByteBuffer.wrap(new byte[8])
                .order(ByteOrder.nativeOrder())
                .putInt(fd)
                .putShort((short) events);
        return libc.poll(pollfd.array(), new NativeLong(1), timeoutMillis) > 0 ? pollfd.getShort() : 0;
    }
}
