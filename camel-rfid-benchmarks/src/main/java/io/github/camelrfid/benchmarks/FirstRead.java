package io.github.camelrfid.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.PolledReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** From the call of {@code rfid watch} to its first line, with a reader that answers at once. */
final class FirstRead implements Benchmark {
    private final Path launcher;

    FirstRead(Path launcher) {
        this.launcher = launcher;
    }

    @Override
    public List<String> keys() {
        return List.of("watchFirstReadMillis");
    }

    /** The warm-up lets the launcher build its jar. */
    @Override
    public List<Figure> run(Rig rig) throws Exception {
        PolledReader reader = rig.keep(PolledReader.open(1));
        return List.of(Figure.of("watchFirstReadMillis", new Samples(Rig.repeat(rig.effort, () -> watch(reader)))));
    }

    private double watch(PolledReader reader) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Process watch = new ProcessBuilder(
                        launcher.toString(), "watch", Side.rfidPoll(reader.port()), "--count", "1", "--seconds", "60")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (BufferedReader lines = watch.inputReader(UTF_8)) {
            String first = lines.readLine();
            double millis = Clocks.secondsSince(start) * 1000;
            if (watch.waitFor() != 0 || first == null || !first.contains("tagId")) {
                throw new IOException(launcher + " watch showed no read. Run it by hand to see why");
            }
            return millis;
        } finally {
            watch.destroyForcibly();
        }
    }
}
