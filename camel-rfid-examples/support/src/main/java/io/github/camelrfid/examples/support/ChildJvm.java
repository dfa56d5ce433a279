package io.github.camelrfid.examples.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A main class in a process of its own, so that it can really be killed. It ends with this JVM at the latest. */
public final class ChildJvm implements AutoCloseable {
    private static final long STOP_SECONDS = 90;

    private final Process process;
    private final Queue<String> lines = new ConcurrentLinkedQueue<>();

    /** Starts it with these system properties. Its output is copied to ours, after its name. */
    public ChildJvm(String name, Class<?> mainClass, Map<String, String> properties) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m"));
        properties.forEach((key, value) -> command.add("-D" + key + "=" + value));
        command.addAll(List.of(ChildJvm.class.getName(), mainClass.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("CLASSPATH", classPath(mainClass));
        process = builder.start();
        daemon(() -> {
            try (BufferedReader output = process.inputReader(UTF_8)) {
                for (String line = output.readLine(); line != null; line = output.readLine()) {
                    lines.add(line);
                    System.out.println(name + " | " + line);
                }
            } catch (IOException e) {
                System.out.println(name + " | " + e);
            }
        });
    }

    /** The child's side. Its standard input ends when the parent does, however that happens. */
    public static void main(String[] args) throws ReflectiveOperationException {
        daemon(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                System.err.println("Lost the parent process: " + e);
            }
            Runtime.getRuntime().halt(1);
        });
        Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
    }

    public boolean hasPrinted(String text) {
        return lines.stream().anyMatch(line -> line.contains(text));
    }

    /** As {@code kill -9}: no shutdown hook runs. Returns when the process is gone. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    /** As Ctrl-C. Returns when the process is gone, and fails if it does not go. */
    public void stop() {
        process.toHandle().destroy();
        process.onExit().orTimeout(STOP_SECONDS, TimeUnit.SECONDS).join();
    }

    @Override
    public void close() {
        kill();
    }

    /** Under {@code mvn exec:java} the JVM's own class path is Maven's. */
    private static String classPath(Class<?> mainClass) {
        if (mainClass.getClassLoader() instanceof URLClassLoader loader) {
            return Arrays.stream(loader.getURLs())
                    .map(url -> Path.of(URI.create(url.toString())).toString())
                    .collect(Collectors.joining(File.pathSeparator));
        }
        return System.getProperty("java.class.path");
    }

    private static void daemon(Runnable work) {
        Thread thread = new Thread(work, "child-jvm");
        thread.setDaemon(true);
        thread.start();
    }
}
