package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.replay.Recording;
import io.github.camelrfid.simulator.internal.replay.RecordingPlayer;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A reader played back from a file that {@code rfid --record} wrote. Each request gets what followed the first line like it
 * that has not been played yet.
 *
 * <pre>{@code try (TcpServer reader = Replay.of(Path.of("dock.txt")).serveTcp()) { ... reader.uri() ... }}</pre>
 */
public final class Replay extends SimulatedDevice {

    private final String protocol;
    private final RecordingPlayer player;

    private Replay(Recording recording) {
        this.protocol = recording.protocol();
        this.player = new RecordingPlayer(recording);
    }

    /**
     * Reads a recording of at most 16 MiB.
     *
     * @throws IllegalArgumentException if it is larger or not a recording; the message names the line at fault
     * @throws UncheckedIOException if it cannot be read
     */
    public static Replay of(Path file) {
        return new Replay(Recording.read(file));
    }

    /** Keeps the recorded pause before each line of the reader. By default they follow at once. */
    public Replay realTime(boolean on) {
        player.setRealTime(on);
        return this;
    }

    @Override
    public String protocol() {
        return protocol;
    }

    /** Opens a link in this process. A new link goes on where the last one ended. */
    @Override
    public Attachment attach(Host host) {
        return player.attach(host);
    }

    /** Returns the numbers of the lines that still wait for their request, or for the first link. */
    public List<Integer> unplayedLines() {
        return player.unplayedLines();
    }

    /** Returns in hex the first 1,000 requests that fitted no line, and so got no answer. */
    public List<String> unansweredRequests() {
        return player.unanswered();
    }
}
