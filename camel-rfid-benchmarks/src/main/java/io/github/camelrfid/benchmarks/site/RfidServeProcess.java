package io.github.camelrfid.benchmarks.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.site.SiteFile;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the gateway in a child JVM, as {@code rfid serve} does, with the given configuration file. */
public final class RfidServeProcess implements Closeable {
    /** Marks the child's replies, because libraries also write to standard output. */
    private static final String REPLY = "reply: ";

    private final Process process;
    private final BufferedReader replies;
    private final Path log;
    private final URI url;

    /** Launches the JVM, and waits until its gateway has started. */
    public RfidServeProcess(Path siteFile, List<String> jvmOptions, Path log) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+DisplayVMOutputToStderr", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), RfidServeProcess.class.getName()));
        command.add(siteFile.toString());
        this.log = log;
        this.process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        this.replies = process.inputReader(UTF_8);
        this.url = URI.create(readReply());
    }

    /**
     * The entry point of the child JVM. It starts the gateway and prints its URL. For each line of standard input, it
     * then collects the garbage and prints the used heap in bytes. It stops when the input ends.
     */
    public static void main(String[] args) throws Exception {
        try (Gateway gateway = Gateway.start(SiteFile.read(Path.of(args[0])));
                BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            System.out.println(REPLY + gateway.url());
            while (requests.readLine() != null) {
                System.gc();
                System.out.println(REPLY
                        + (Runtime.getRuntime().totalMemory()
                                - Runtime.getRuntime().freeMemory()));
            }
        }
    }

    public URI url() {
        return url;
    }

    public Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    public double heapMegabytesAfterGc() throws IOException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        return Double.parseDouble(readReply()) / (1 << 20);
    }

    private String readReply() throws IOException {
        for (String line = replies.readLine(); line != null; line = replies.readLine()) {
            if (line.startsWith(REPLY)) {
                return line.substring(REPLY.length());
            }
        }
        throw new IOException("The gateway exited unexpectedly. See " + log);
    }

    @Override
    public void close() throws IOException {
        try {
            process.getOutputStream().close();
            process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join();
        } finally {
            process.destroyForcibly();
        }
    }
}
