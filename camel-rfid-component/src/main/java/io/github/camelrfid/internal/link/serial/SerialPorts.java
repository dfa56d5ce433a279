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

/** Opens and closes serial ports, and says why one does not open. */
final class SerialPorts {
    private static final Logger LOG = LoggerFactory.getLogger(SerialPorts.class);
    private static final boolean WINDOWS = File.separatorChar == '\\';

    private static final String MISSING =
            "the port does not exist; plug the adapter in, or list the ports with 'rfid probe'";
    private static final String BUSY = "the port is busy; close the other program that uses it";
    private static final String NOT_PERMITTED =
            "the port is not permitted; add this user to its group (dialout on Debian) and log in again";
    private static final String NO_PORT = "this is no serial port; list the ports with 'rfid probe'";

    /** Off Windows, jSerialComm counts this in tenths of a second. */
    private static final int READ_TIMEOUT_MILLIS = 100;

    /** jSerialComm has one error code for all ports that are not open. */
    private static final Lock OPENING = new ReentrantLock();

    private SerialPorts() {}

    /** What the name points to now. Given a missing path, jSerialComm would open a namesake under /dev. */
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
        SerialLibrary.load();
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
        // It would else take a gateway's own RS-485 port out of that mode, and no request would reach the bus.
        port.disableRs485ModeControl();
        // Before the port is open, jSerialComm stores the states, and applies them as it opens the port.
        lowerModemLines(port, spec.lines());
        return port;
    }

    static void applyTimeouts(SerialPort port) {
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
    }

    /** Lowers the lines that are off while nothing is sent. Returns false if the port is open and cannot do that. */
    private static boolean lowerModemLines(SerialPort port, ModemLines lines) {
        boolean rtsSet = lines.rts() == ModemLines.Rts.ON || port.clearRTS();
        boolean dtrSet = lines.dtr() || port.clearDTR();
        return rtsSet && dtrSet;
    }

    static SerialPort open(String device, SerialSpec spec) throws IOException {
        SerialPort port = newPort(device, spec);
        boolean alone = awaitOtherOpens();
        try {
            if (!port.openPort(0)) {
                throw new IOException(describeError(port.getLastErrorCode(), WINDOWS));
            }
        } finally {
            if (alone) {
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

    /** A port that hangs as it opens must not keep the others shut. */
    private static boolean awaitOtherOpens() throws InterruptedIOException {
        try {
            return OPENING.tryLock(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("its endpoint has stopped");
        }
    }

    /** The code is an errno, or a Windows system error. */
    static String describeError(int code, boolean windows) {
        String unknown = "the port cannot be opened with these settings (system error " + code + ")";
        if (windows) {
            return switch (code) {
                case 2, 3 -> MISSING;
                // Windows says "access denied" of a port that is in use.
                case 5, 32, 170 -> BUSY;
                default -> unknown;
            };
        }
        return switch (code) {
            case 6, 19 -> MISSING;
            // The path was there a moment ago, so 2 is jSerialComm's word for a port that this JVM has open.
            case 2, 11, 16, 35 -> BUSY;
            case 1, 13 -> NOT_PERMITTED;
            // Linux has /dev/ttyS nodes with no hardware behind them, and they give 5.
            case 5, 21, 25 -> NO_PORT;
            default -> unknown;
        };
    }
}
