package io.github.camelrfid.benchmarks;

import io.github.camelrfid.benchmarks.gateway.Gateway;
import io.github.camelrfid.benchmarks.gateway.Side;
import io.github.camelrfid.benchmarks.gateway.Usage;
import io.github.camelrfid.benchmarks.load.Clocks;
import io.github.camelrfid.benchmarks.load.Frames;
import io.github.camelrfid.benchmarks.load.PushingReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** A gateway that gets reads as fast as it takes them. */
final class Flood implements Rig.Trial<Pace> {
    @FunctionalInterface
    private interface Burst {
        void send() throws IOException;
    }

    private static final int BURSTS_IN_BACKLOG = 40;

    final Gateway gateway;

    private final Effort effort;
    private final Burst burst;
    private long sent;

    private Flood(Gateway gateway, Effort effort, Burst burst) {
        this.gateway = gateway;
        this.effort = effort;
        this.burst = burst;
    }

    /** From one reader, for the side that reads its port. */
    static Flood pushed(Rig rig, IntFunction<Side> side) throws IOException {
        PushingReader reader = rig.keep(PushingReader.open());
        Gateway gateway = rig.launch(side.apply(reader.port()));
        gateway.start();
        Clocks.await("the gateway has connected", reader::isConnected);
        byte[] frames = Frames.mmPushes(rig.effort.burst());
        ByteBuffer direct = ByteBuffer.allocateDirect(frames.length).put(frames);
        return new Flood(gateway, rig.effort, () -> reader.push(direct.rewind()));
    }

    static Flood fromMemory(Rig rig, Side side) throws IOException {
        Gateway gateway = rig.launch(side);
        gateway.start();
        return new Flood(gateway, rig.effort, () -> gateway.feed(rig.effort.burst()));
    }

    /**
     * The reader stays one or two bursts ahead, so the gateway never runs dry. It goes no further, as {@code netty:}
     * holds no reader back, and would be measured with a full heap.
     */
    @Override
    public Pace run() throws IOException {
        Usage before = gateway.usage();
        long end = System.nanoTime() + effort.trial().toNanos();
        do {
            burst.send();
            gateway.await(sent);
            sent += effort.burst();
        } while (System.nanoTime() - end < 0);
        gateway.await(sent);
        return Pace.between(before, gateway.usage());
    }

    /** A backlog, written as fast as TCP takes it. */
    Pace catchUp() throws IOException {
        Usage before = gateway.usage();
        for (int i = 0; i < BURSTS_IN_BACKLOG; i++) {
            burst.send();
            sent += effort.burst();
        }
        gateway.await(sent);
        return Pace.between(before, gateway.usage());
    }

    /** Stops the gateway, makes sure that it counted each read once, and tells how many there were. */
    long finish() throws IOException {
        gateway.requireCount(sent, gateway.stop());
        return sent;
    }
}
