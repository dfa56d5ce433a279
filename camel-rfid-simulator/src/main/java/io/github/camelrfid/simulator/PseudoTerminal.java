package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.link.PtyServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Serves a simulated device on a pseudo-terminal, which programs can open as a serial port at any baud rate. */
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

    /** Returns the symbolic link if one was requested, and otherwise the device path, such as {@code /dev/pts/4}. */
    public synchronized Path path() {
        return path;
    }

    /** Returns the endpoint URI, such as {@code rfid:mm:serial:/dev/pts/4}. */
    public String uri() {
        return "rfid:" + device.protocol() + ":serial:" + path();
    }

    /** Simulates unplugging the serial adapter: the port and its symbolic link disappear. The reader stays powered. */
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
            throw new UncheckedIOException("Cannot remove the symbolic link " + symlink, e);
        } finally {
            plugged.close();
        }
    }

    /** Unplugs the port if it is plugged in, and opens a new pseudo-terminal under the same symbolic link. */
    public synchronized void replug() {
        unplug();
        path = open();
    }

    /** Removes the port and its symbolic link, as {@link #unplug} does. */
    @Override
    public void close() {
        unplug();
    }

    private Path open() {
        PtyServer opened = PtyServer.open(device::openLink);
        try {
            Path name = symlink == null ? opened.path() : Files.createSymbolicLink(symlink, opened.path());
            line = opened;
            return name;
        } catch (IOException e) {
            opened.close();
            throw new UncheckedIOException(
                    "Cannot create the symbolic link " + symlink
                            + ". Check that its directory exists and that the path is not in use",
                    e);
        }
    }
}
