package io.github.camelrfid.internal.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Stops jSerialComm's shutdown hook before it closes the ports.
 *
 * <p>The JVM runs all its shutdown hooks at once, so jSerialComm would close the ports while Camel is still stopping
 * gracefully. Delaying the hook is not enough, because nothing says whether or when the application will stop Camel.
 * Instead, each link closes its own port, and the operating system closes any port that is still open at exit.
 *
 * <p>jSerialComm has no switch for its hook. The hook first starts the threads given to {@link
 * SerialPort#addShutdownHook}, and ends early if starting one of them throws an exception. This class is such a thread,
 * and its {@link #start} always throws.
 */
final class SerialShutdownHookBlocker extends Thread {
    private SerialShutdownHookBlocker() {
        super("RfidSerialExit");
    }

    /**
     * Runs {@code initialiser}, which must initialise jSerialComm, and installs this blocker.
     *
     * <p>While jSerialComm initialises, it creates its shutdown hook. This method wraps that hook, so that the blocker
     * is registered only at JVM exit, after the application's own hooks. If jSerialComm was initialised earlier, its
     * hook cannot be wrapped, and the blocker is registered at once.
     */
    static void installDuring(Runnable initialiser) {
        ThreadFactory original = SerialPortThreadFactory.get();
        Thread caller = Thread.currentThread();
        AtomicBoolean wrapped = new AtomicBoolean();
        SerialPortThreadFactory.set(task -> {
            if (!Thread.currentThread().equals(caller)) {
                return original.newThread(task);
            }
            wrapped.set(true);
            // When the JVM exits, jSerialComm runs the hooks in its list in order, and the blocker ends that run. Add
            // the blocker only at exit, so that it comes last and the application's own hooks still run.
            return original.newThread(() -> {
                SerialPort.addShutdownHook(new SerialShutdownHookBlocker());
                task.run();
            });
        });
        try {
            initialiser.run();
        } finally {
            SerialPortThreadFactory.set(original);
        }
        if (!wrapped.get()) {
            SerialPort.addShutdownHook(new SerialShutdownHookBlocker());
        }
    }

    /**
     * Throws an exception instead of starting this thread. jSerialComm's shutdown hook calls this method, so the
     * exception ends that hook before it closes the ports. No stack trace is printed.
     */
    @Override
    public synchronized void start() {
        Thread.currentThread().setUncaughtExceptionHandler((hook, expected) -> {});
        throw new CancellationException("Serial ports stay open until their routes have stopped");
    }
}
