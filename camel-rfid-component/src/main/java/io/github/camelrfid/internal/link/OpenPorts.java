package io.github.camelrfid.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import java.util.concurrent.TimeUnit;

/**
 * Holds jSerialComm's shutdown hook back while ports are open. It would close them under a graceful stop, which then loses
 * its last poll, cannot tidy the reader, and reports an unplugged adapter.
 */
final class OpenPorts {
    /** For a JVM that ends without stopping its routes. */
    private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

    private static final Object LOCK = new Object();

    private static boolean hooked;
    private static int count;

    private OpenPorts() {}

    static void opened() {
        synchronized (LOCK) {
            count++;
            if (!hooked) {
                hooked = true;
                SerialPort.addShutdownHook(new Thread(OpenPorts::awaitNone, "RfidSerialExit"));
            }
        }
    }

    static void closed() {
        synchronized (LOCK) {
            count--;
            LOCK.notifyAll();
        }
    }

    private static void awaitNone() {
        long deadline = System.nanoTime() + LONGEST_WAIT_NANOS;
        synchronized (LOCK) {
            try {
                for (long left = LONGEST_WAIT_NANOS; count > 0 && left > 0; left = deadline - System.nanoTime()) {
                    TimeUnit.NANOSECONDS.timedWait(LOCK, left);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
