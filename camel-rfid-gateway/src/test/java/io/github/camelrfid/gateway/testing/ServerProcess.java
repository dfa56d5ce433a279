package io.github.camelrfid.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A server program on loopback that a test can stop and start again. */
public final class ServerProcess implements AutoCloseable {
    private final List<String> command;
    private final Path log;
    private final Callable<Boolean> ready;
    private Process process;

    /** Starts the server, and waits until it is ready. */
    public ServerProcess(List<String> command, Path log, Callable<Boolean> ready) throws IOException {
        this.command = command;
        this.log = log;
        this.ready = ready;
        start();
    }

    /** Runs a program to its end, and fails with its output unless it succeeds. */
    public static void run(Path directory, List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    public static boolean isListening(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    public void start() throws IOException {
        process = new ProcessBuilder(command)
                .directory(log.getParent().toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            SiteFixture.awaitUntil(() -> !process.isAlive() || ready.call());
            assertThat(process.isAlive()).as(log()).isTrue();
        } catch (RuntimeException e) {
            kill();
            throw e;
        }
    }

    public String log() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    /** Ends the server at once, as a crash does. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Asks the server to stop, and kills it if it does not. */
    @Override
    public void close() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
        kill();
    }
}
