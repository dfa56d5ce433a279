package io.github.camelrfid.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/**
 * Runs a main class in a separate JVM with the tests' class path, for tests that limit the heap or kill the process.
 */
public final class ChildJvm implements AutoCloseable {
    private final Process process;
    private final Path output;

    /**
     * Starts the JVM, with its output and temporary files in {@code folder}. {@code launcher} is a command prefix such
     * as {@code prlimit}, or empty.
     */
    public ChildJvm(Path folder, List<String> launcher, int heapMegabytes, Class<?> main, Object... arguments)
            throws IOException {
        output = Files.createTempFile(folder, "child", ".log");
        List<String> command = new ArrayList<>(launcher);
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    public ChildJvm(Path folder, int heapMegabytes, Class<?> main, Object... arguments) throws IOException {
        this(folder, List.of(), heapMegabytes, main, arguments);
    }

    /** Blocks the child JVM until the parent calls {@link #finish} or exits. */
    public static void awaitParent() throws IOException {
        System.in.transferTo(OutputStream.nullOutputStream());
    }

    public long pid() {
        return process.pid();
    }

    public String output() {
        try {
            return new String(Files.readAllBytes(output), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the condition, and fails immediately if the child exits first. */
    public void awaitUntil(Callable<Boolean> condition) {
        CamelRfidExtension.await().atMost(Duration.ofSeconds(150)).until(() -> {
            boolean alive = process.isAlive();
            boolean met = condition.call();
            assertThat(met || alive)
                    .as(() -> "The child has ended:\n" + output())
                    .isTrue();
            return met;
        });
    }

    /** Waits for an output line that starts with {@code prefix}, and returns the rest of that line. */
    public String awaitLine(String prefix) {
        Pattern line = Pattern.compile("^" + Pattern.quote(prefix) + "(.*)\\R", Pattern.MULTILINE);
        awaitUntil(() -> line.matcher(output()).find());
        return line.matcher(output())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .strip();
    }

    /** Tells the child to exit, and asserts that its exit code is 0. */
    public void finish() throws IOException, InterruptedException {
        process.getOutputStream().close();
        assertThat(process.waitFor(60, TimeUnit.SECONDS)).as(this::output).isTrue();
        assertThat(process.exitValue()).as(this::output).isZero();
    }

    /** Kills the child JVM without letting it shut down. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
