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

/** Runs a main class in a separate JVM, so that a test or demo can kill it. The child exits when this JVM does. */
public final class ChildJvm implements AutoCloseable {
    private static final long STOP_SECONDS = 90;

    private final Process process;
    private final Queue<String> lines = new ConcurrentLinkedQueue<>();

    /**
     * Starts the child with these system properties. Its output is copied to {@code System.out}, prefixed with
     * {@code name}.
     */
    public ChildJvm(String name, Class<?> mainClass, Map<String, String> properties) throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m"));
        properties.forEach((key, value) -> command.add("-D" + key + "=" + value));
        command.addAll(List.of(ChildJvm.class.getName(), mainClass.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("CLASSPATH", classPath(mainClass));
        process = builder.start();
        startDaemon(() -> {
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

    /**
     * The entry point of the child. The child halts when its standard input closes, which happens even if the parent is
     * killed.
     */
    public static void main(String[] args) throws ReflectiveOperationException {
        startDaemon(() -> {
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

    /** Kills the child like {@code kill -9}, so that no shutdown hook runs, and waits for it to exit. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    /** Stops the child gracefully, like Ctrl-C, and waits for it to exit. Fails after a timeout. */
    public void stop() {
        process.toHandle().destroy();
        process.onExit().orTimeout(STOP_SECONDS, TimeUnit.SECONDS).join();
    }

    @Override
    public void close() {
        kill();
    }

    /**
     * Returns the application's class path. Under {@code mvn exec:java}, {@code java.class.path} holds only Maven's own
     * jars.
     */
    private static String classPath(Class<?> mainClass) {
        if (mainClass.getClassLoader() instanceof URLClassLoader loader) {
            return Arrays.stream(loader.getURLs())
                    .map(url -> Path.of(URI.create(url.toString())).toString())
                    .collect(Collectors.joining(File.pathSeparator));
        }
        return System.getProperty("java.class.path");
    }

    private static void startDaemon(Runnable work) {
        Thread thread = new Thread(work, "child-jvm");
        thread.setDaemon(true);
        thread.start();
    }
}
