package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.link.PtyServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A device on a pseudo-terminal, which programs open as a serial port. Any baud rate works. */
public final class PseudoTerminal implements AutoCloseable {

    private final SimulatedDevice device;
    private final @Nullable Path symlink;
    private @Nullable PtyServer line;
    private Path path;

    PseudoTerminal(SimulatedDevice device, @Nullable Path symlink) {
        this.device = device;
        this.symlink = symlink == null ? null : symlink.toAbsolutePath();
        this.path = open();
    }

    /** Returns the symbolic link if there is one, else the device, such as {@code /dev/pts/4}. */
    public synchronized Path path() {
        return path;
    }

    /** Returns the endpoint URI, such as {@code rfid:mm:serial:/dev/pts/4}. */
    public String uri() {
        return "rfid:" + device.protocol() + ":serial:" + path();
    }

    /** Pulls the adapter out: the port and its symbolic link vanish. The reader keeps its power. */
    public synchronized void unplug() {
        PtyServer plugged = line;
        if (plugged == null) {
            return;
        }
        line = null;
        try {
            if (symlink != null) {
                Files.deleteIfExists(symlink);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove the link " + symlink, e);
        } finally {
            plugged.close();
        }
    }

    /** Unplugs if need be, and appears as a new pseudo-terminal under the same symbolic link. */
    public synchronized void replug() {
        unplug();
        path = open();
    }

    /** Unplugs. */
    @Override
    public void close() {
        unplug();
    }

    private Path open() {
        PtyServer opened = PtyServer.open(device::attach);
        try {
            Path name = symlink == null ? opened.path() : Files.createSymbolicLink(symlink, opened.path());
            line = opened;
            return name;
        } catch (IOException e) {
            opened.close();
            throw new UncheckedIOException(
                    "Cannot create the link " + symlink + ": its folder must exist, and it must not", e);
        }
    }
}
