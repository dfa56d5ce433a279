package io.github.camelrfid.benchmarks.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Launches and controls the child JVM that a benchmark measures. That JVM runs either the component or a baseline to
 * compare it with. It shares no compiled code and no heap with the load generator or with the other implementations
 * under test.
 */
public final class WorkloadProcess implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final WorkloadSpec spec;
    private final Path log;
    private final Process process;
    private final BufferedReader replies;
    private final BufferedWriter commands;

    /** Launches the JVM without waiting for it to be ready. */
    public WorkloadProcess(WorkloadSpec spec, List<String> jvmOptions, Path log) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+DisplayVMOutputToStderr", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), WorkloadMain.class.getName()));
        this.spec = spec;
        this.log = log;
        this.process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        this.replies = process.inputReader(UTF_8);
        this.commands = process.outputWriter(UTF_8);
        writeLine(JSON.writeValueAsString(spec));
    }

    public String name() {
        return spec.name();
    }

    public void start() throws IOException {
        call(ChildJvmCommand.START, 0, Long.class);
    }

    /** Stops the workload and returns the number of reads counted. */
    public long stop() throws IOException {
        return call(ChildJvmCommand.STOP, 0, Long.class);
    }

    /** Makes the child JVM generate the given number of reads in memory. */
    public void feed(long reads) throws IOException {
        call(ChildJvmCommand.FEED, reads, Long.class);
    }

    /** Waits until the child JVM has counted {@code reads} reads or has stalled, and returns its count. */
    public long tryAwait(long reads) throws IOException {
        return call(ChildJvmCommand.AWAIT, reads, Long.class);
    }

    public void await(long reads) throws IOException {
        requireCount(reads, Math.min(reads, tryAwait(reads)));
    }

    /**
     * Fails the benchmark if the child JVM counted more or fewer reads than were sent, because a measurement of code
     * that loses or duplicates reads is not valid.
     */
    public void requireCount(long sent, long counted) {
        if (counted != sent) {
            throw new IllegalStateException(
                    spec.name() + " was sent " + sent + " reads, and " + counted + " were counted. See " + log);
        }
    }

    public ResourceUsage usage() throws IOException {
        return call(ChildJvmCommand.USAGE, 0, ResourceUsage.class);
    }

    public ResourceUsage usageAfterGc() throws IOException {
        call(ChildJvmCommand.GC, 0, Long.class);
        return usage();
    }

    public LatencyReport takeLatencyReport() throws IOException {
        return call(ChildJvmCommand.LATENCY, 0, LatencyReport.class);
    }

    private <T> T call(ChildJvmCommand command, long number, Class<T> type) throws IOException {
        writeLine(command + " " + number);
        for (String line = replies.readLine(); line != null; line = replies.readLine()) {
            if (line.startsWith(ChildJvmCommand.REPLY_PREFIX)) {
                return JSON.readValue(line.substring(ChildJvmCommand.REPLY_PREFIX.length()), type);
            }
        }
        throw new IOException(spec.name() + " exited unexpectedly. See " + log);
    }

    private void writeLine(String line) throws IOException {
        commands.write(line + "\n");
        commands.flush();
    }

    @Override
    public void close() throws IOException {
        try {
            commands.close();
            process.waitFor(20, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            process.destroyForcibly();
        }
    }
}
