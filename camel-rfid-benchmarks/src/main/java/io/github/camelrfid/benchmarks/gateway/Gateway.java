package io.github.camelrfid.benchmarks.gateway;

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

/** Steers a side in a JVM of its own, where it shares no compiled code and no heap with the load or another side. */
public final class Gateway implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Side side;
    private final Path log;
    private final Process process;
    private final BufferedReader answers;
    private final BufferedWriter orders;

    /** Starts the JVM, and does not wait for it. */
    public Gateway(Side side, List<String> jvmOptions, Path log) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+DisplayVMOutputToStderr", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), GatewayMain.class.getName()));
        this.side = side;
        this.log = log;
        this.process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        this.answers = process.inputReader(UTF_8);
        this.orders = process.outputWriter(UTF_8);
        tell(JSON.writeValueAsString(side));
    }

    public String name() {
        return side.name();
    }

    public void start() throws IOException {
        ask(Order.START, 0, Long.class);
    }

    /** Tells the count of reads. */
    public long stop() throws IOException {
        return ask(Order.STOP, 0, Long.class);
    }

    /** Has it make so many reads from memory. */
    public void feed(long reads) throws IOException {
        ask(Order.FEED, reads, Long.class);
    }

    /** Tells the count once it has reached so many reads, or has stood still for long. */
    public long tryAwait(long reads) throws IOException {
        return ask(Order.AWAIT, reads, Long.class);
    }

    public void await(long reads) throws IOException {
        requireCount(reads, Math.min(reads, tryAwait(reads)));
    }

    /** A side that loses or repeats a read has no figure. */
    public void requireCount(long sent, long counted) {
        if (counted != sent) {
            throw new IllegalStateException(
                    side.name() + " was sent " + sent + " reads, and " + counted + " were counted. See " + log);
        }
    }

    public Usage usage() throws IOException {
        return ask(Order.USAGE, 0, Usage.class);
    }

    public Usage usageAfterCollecting() throws IOException {
        ask(Order.COLLECT, 0, Long.class);
        return usage();
    }

    public Arrivals arrivals() throws IOException {
        return ask(Order.ARRIVALS, 0, Arrivals.class);
    }

    private <T> T ask(Order order, long number, Class<T> type) throws IOException {
        tell(order + " " + number);
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.startsWith(Order.ANSWER)) {
                return JSON.readValue(line.substring(Order.ANSWER.length()), type);
            }
        }
        throw new IOException(side.name() + " has ended. See " + log);
    }

    private void tell(String line) throws IOException {
        orders.write(line + "\n");
        orders.flush();
    }

    @Override
    public void close() throws IOException {
        try {
            orders.close();
            process.waitFor(20, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            process.destroyForcibly();
        }
    }
}
