package io.github.camelrfid.internal.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Configures and opens serial ports, and translates the operating system's error codes into messages. */
final class SerialPorts {
    private static final Logger LOG = LoggerFactory.getLogger(SerialPorts.class);
    private static final boolean WINDOWS = File.separatorChar == '\\';

    private static final String MISSING =
            "the port does not exist; plug the adapter in, or list the ports with 'rfid probe'";
    private static final String BUSY = "the port is busy; close the other program that uses it";
    private static final String NOT_PERMITTED =
            "access to the port is not permitted; add this user to the port's group (dialout on Debian) and log in again";
    private static final String NOT_A_PORT = "the device is not a serial port; list the ports with 'rfid probe'";

    /** Except on Windows, jSerialComm has a timeout resolution of 100 ms. */
    private static final int READ_TIMEOUT_MILLIS = 100;

    /**
     * Serialises the opening of ports, because jSerialComm stores a single last error code for all ports that are not
     * open.
     */
    private static final Lock OPENING = new ReentrantLock();

    private SerialPorts() {}

    /**
     * Resolves a port name to the device that it currently points to. A missing path fails here, because jSerialComm
     * would open a device with the same file name under /dev instead.
     */
    static String resolvePath(String name) throws IOException {
        if (WINDOWS) {
            return name.substring(name.lastIndexOf('\\') + 1).toUpperCase(Locale.ROOT);
        }
        Path path = Path.of(name);
        try {
            return (path.getParent() == null ? Path.of("/dev").resolve(path) : path)
                    .toRealPath()
                    .toString();
        } catch (NoSuchFileException e) {
            throw new IOException(MISSING, e);
        } catch (AccessDeniedException e) {
            throw new IOException(NOT_PERMITTED, e);
        }
    }

    static SerialPort newPort(String device, SerialSpec spec) {
        SerialLibraryLoader.load();
        SerialSettings settings = spec.settings();
        SerialPort port = SerialPort.getCommPort(device);
        port.setComPortParameters(
                settings.baudRate(),
                settings.dataBits(),
                settings.stopBits() == 1 ? SerialPort.ONE_STOP_BIT : SerialPort.TWO_STOP_BITS,
                switch (settings.parity()) {
                    case NONE -> SerialPort.NO_PARITY;
                    case ODD -> SerialPort.ODD_PARITY;
                    case EVEN -> SerialPort.EVEN_PARITY;
                });
        applyTimeouts(port);
        // Without this call, jSerialComm would switch a built-in RS-485 port out of RS-485 mode, and no request would
        // reach the bus.
        port.disableRs485ModeControl();
        // The port is not open yet, so jSerialComm only stores the states of RTS and DTR, and applies them when it
        // opens the port.
        lowerModemLines(port, spec.lines());
        return port;
    }

    static void applyTimeouts(SerialPort port) {
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
    }

    /**
     * Switches the modem lines RTS and DTR off, except for a line that the options keep on permanently. Returns false
     * if switching fails, which can happen only on an open port.
     */
    private static boolean lowerModemLines(SerialPort port, ModemLines lines) {
        boolean rtsSet = lines.rts() == ModemLines.Rts.ON || port.clearRTS();
        boolean dtrSet = lines.dtr() || port.clearDTR();
        return rtsSet && dtrSet;
    }

    static SerialPort open(String device, SerialSpec spec) throws IOException {
        SerialPort port = newPort(device, spec);
        boolean locked = tryLockOpening();
        try {
            if (!port.openPort(0)) {
                throw new IOException(describeError(port.getLastErrorCode(), WINDOWS));
            }
        } finally {
            if (locked) {
                OPENING.unlock();
            }
        }
        if (!lowerModemLines(port, spec.lines())) {
            LOG.warn(
                    "Cannot set the RTS and DTR lines of {}, so the options rts and dtr have no effect. Remove them, or use a port that has these lines",
                    spec.key());
        }
        return port;
    }

    /**
     * Tries to take the lock {@link #OPENING}, and gives up after one second. Without this limit, a port that hangs
     * while opening would prevent all other ports from opening.
     */
    private static boolean tryLockOpening() throws InterruptedIOException {
        try {
            return OPENING.tryLock(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the endpoint has stopped");
        }
    }

    /** Returns the message for an error code, which is an errno value or a Windows system error code. */
    static String describeError(int code, boolean windows) {
        String unknown = "the port cannot be opened with these settings (system error " + code + ")";
        if (windows) {
            return switch (code) {
                case 2, 3 -> MISSING;
                // Error 5 is "access denied", which Windows reports for a port that is in use.
                case 5, 32, 170 -> BUSY;
                default -> unknown;
            };
        }
        return switch (code) {
            case 6, 19 -> MISSING;
            // Error 2 (ENOENT) normally means a missing file, but the path has just been resolved, so it exists.
            // jSerialComm also reports this error for a port that this JVM already has open.
            case 2, 11, 16, 35 -> BUSY;
            case 1, 13 -> NOT_PERMITTED;
            // On Linux, a /dev/ttyS node without hardware reports 5 (EIO).
            case 5, 21, 25 -> NOT_A_PORT;
            default -> unknown;
        };
    }
}
