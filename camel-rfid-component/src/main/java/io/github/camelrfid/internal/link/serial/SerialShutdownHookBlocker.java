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
     * Runs the code that initialises jSerialComm, and arranges for this thread to be added to jSerialComm's hook. If
     * the initialisation creates the hook, the thread is added when the hook starts. If jSerialComm was already
     * initialised, the thread is added at once.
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
            // The blocker is added to jSerialComm's list of hooks only when the JVM exits, so that it is the last in
            // that list. The blocker ends the processing of the list, so any hook that the application had added after
            // it would never run.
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

    /** Runs on the thread of jSerialComm's hook, and ends that thread without a stack trace. */
    @Override
    public synchronized void start() {
        Thread.currentThread().setUncaughtExceptionHandler((hook, expected) -> {});
        throw new CancellationException("Serial ports stay open until their routes have stopped");
    }
}
