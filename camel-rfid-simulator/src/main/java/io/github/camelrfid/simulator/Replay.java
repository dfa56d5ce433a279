package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.replay.Recording;
import io.github.camelrfid.simulator.internal.replay.RecordingPlayer;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A simulated reader that replays a file written by {@code rfid --record}. For each request, it finds the first
 * matching recorded request that has not been played yet, and sends the bytes that followed it.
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
     * @throws IllegalArgumentException if the file is too large or malformed; the message names the invalid line
     * @throws UncheckedIOException if the file cannot be read
     */
    public static Replay of(Path file) {
        return new Replay(Recording.read(file));
    }

    /** Sets whether replies keep their recorded delays. By default, replies are sent immediately. */
    public Replay realTime(boolean on) {
        player.setRealTime(on);
        return this;
    }

    @Override
    public String protocol() {
        return protocol;
    }

    /** Opens an in-process link. A new link continues the replay where the previous link stopped. */
    @Override
    public Attachment attach(Host host) {
        return HostLinkListenerAdapter.attach(host, this::openLink);
    }

    @Override
    HostToDeviceLink openLink(LinkListener host) {
        return player.openLink(host);
    }

    /** Returns the line numbers of the recorded traffic that has not been played yet. */
    public List<Integer> unplayedLines() {
        return player.unplayedLines();
    }

    /** Returns, in hex, the first 1,000 requests that matched no recorded line and therefore got no reply. */
    public List<String> unansweredRequests() {
        return player.unanswered();
    }
}
