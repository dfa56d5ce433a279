package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.llrp.LlrpFirmware;
import io.github.camelrfid.simulator.internal.llrp.LlrpVariant;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A simulated UHF reader that speaks LLRP 1.0.1. It has four antennas, four inputs and four outputs, and serves one
 * host at a time. It keeps its ROSpecs, AccessSpecs and settings when the host disconnects, and loses them when it
 * restarts. Without {@link #variants}, it follows the standard and has no vendor extensions.
 */
public final class LlrpReader extends SimulatedReader {

    /** A make of reader, or a behaviour in which real LLRP readers differ from each other. */
    public enum Variant {
        /**
         * Behaves like an Impinj R420. It has Impinj's extensions, holds one ROSpec and two filters, reads up to 60 words
         * and writes up to 32, and starts with its inputs disabled.
         */
        IMPINJ,
        /**
         * Behaves like a Zebra FX. By default, it sends keepalives and buffers its reports while no host is connected.
         * It closes the connection after three unacknowledged keepalives, has power indexes from 0 to 200, and can
         * report the phase.
         */
        ZEBRA,
        /**
         * Claims to be an Impinj R420 but is not. It refuses the request to enable Impinj's extensions, and its
         * messages contain custom parameters of another vendor.
         */
        POSES_AS_IMPINJ,
        /** Has no UTC clock, and sends the time since its start. */
        UPTIME_CLOCK,
        /** Has a UTC clock that starts on 1 January 2000. */
        CLOCK_IN_2000,
        /**
         * Leaves repeated values out of its reports. For example, a read has no antenna if the previous read on this
         * connection had the same antenna.
         */
        OMITS_UNCHANGED_VALUES,
        /**
         * Refuses an inventory (AISpec) that is to stop after a number of tags or attempts. LLRP calls that a tag
         * observation trigger.
         */
        NO_OBSERVATION_TRIGGER,
        /** Lists power levels up to 31.5 dBm, but refuses more than 30 dBm. */
        REFUSES_HIGHEST_POWER,
        /** Has a single frequency hopping table, whose id is 0. */
        HOP_TABLE_ZERO,
        /** Uses no frequency hopping, and has the four European channels. */
        FIXED_FREQUENCIES,
        /** Sends the events and reports that a request causes before the reply to that request. */
        EVENTS_BEFORE_REPLY,
        /** Sends an empty report after the event that ends a ROSpec. */
        EMPTY_REPORT_AFTER_END,
        /** Holds only one AccessSpec. */
        ONE_ACCESS_SPEC
    }

    private static final int MAX_EXCEPTION_CHARACTERS = 10_000;

    private final LlrpFirmware firmware;

    /** Creates a reader with factory settings and no tags in its field. */
    public LlrpReader() {
        this(new LlrpFirmware());
    }

    private LlrpReader(LlrpFirmware firmware) {
        super(firmware);
        this.firmware = firmware;
    }

    @Override
    public LlrpReader add(SimulatedTag... tags) {
        super.add(tags);
        return this;
    }

    @Override
    public LlrpReader clear() {
        super.clear();
        return this;
    }

    @Override
    public LlrpReader readContinuously(boolean on) {
        super.readContinuously(on);
        return this;
    }

    /** Enables the given variants and disables all others. The reader closes its connection and restarts. */
    public LlrpReader variants(Variant... variants) {
        Set<LlrpVariant> enabled = Arrays.stream(variants)
                .map(variant -> LlrpVariant.valueOf(variant.name()))
                .collect(Collectors.toUnmodifiableSet());
        engine.disconnectAfter(() -> firmware.setVariants(enabled));
        return this;
    }

    /** Sets the level of an input, 1 to 4. All inputs start low. */
    public LlrpReader input(int pin, boolean high) {
        return with(() -> firmware.setInput(port("pin", pin), high));
    }

    /** Plugs an antenna, 1 to 4, in or out. All antennas start connected. */
    public LlrpReader antennaConnected(int antenna, boolean connected) {
        return with(() -> firmware.setAntennaConnected(port("antenna", antenna), connected));
    }

    /** Sends an exception event with the given text, if the host has switched these events on. */
    public LlrpReader raiseException(String text) {
        Bytes.inRange("The length of text", text.length(), 0, MAX_EXCEPTION_CHARACTERS);
        return with(() -> firmware.raiseException(text));
    }

    /**
     * Sets how many unsent reads the reader can buffer. Repeated reads of a tag that are merged into one report entry
     * count once. The default is 10,000. When the buffer is full, the reader discards new reads and sends an overflow
     * event.
     */
    public LlrpReader reportCapacity(int entries) {
        return with(() -> firmware.setReportCapacity(Bytes.inRange("entries", entries, 1, Integer.MAX_VALUE)));
    }

    /**
     * Sets the time between inventory rounds, from 1 ms to one day. The default is 50 ms. A round also happens when an
     * AISpec starts, an AccessSpec is enabled, or a tag is added.
     */
    public LlrpReader roundInterval(Duration interval) {
        if (interval.compareTo(Duration.ofMillis(1)) < 0 || interval.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException("interval must be 1 ms to one day, not " + interval);
        }
        return with(() -> firmware.setRoundInterval(interval));
    }

    /**
     * Executes a message as if an earlier host had sent it. A test can use this to leave a spec or a setting behind.
     *
     * @param message a whole LLRP message in hex
     * @throws IllegalArgumentException if the reader refuses the message
     */
    public LlrpReader execute(String message) {
        return with(() -> firmware.executeLocally(Bytes.parse("message", message)));
    }

    /** Returns whether a ROSpec is running. */
    public boolean isReading() {
        return engine.read(firmware::isReading);
    }

    /** Returns the ids of the stored ROSpecs, oldest first. */
    public List<Long> roSpecIds() {
        return engine.read(firmware::roSpecIds);
    }

    /** Returns the ids of the stored AccessSpecs, oldest first. */
    public List<Long> accessSpecIds() {
        return engine.read(firmware::accessSpecIds);
    }

    /** Returns whether the given output, 1 to 4, is on. */
    public boolean isOutputOn(int pin) {
        return engine.read(() -> firmware.isOutputOn(port("pin", pin)));
    }

    /** Returns an antenna's power in the running ROSpec, or in the reader's settings if no ROSpec is running. */
    public double powerDbm(int antenna) {
        return engine.read(() -> firmware.powerDbm(port("antenna", antenna)));
    }

    /** Returns an antenna's Gen2 session in the running ROSpec, or in the reader's settings if no ROSpec is running. */
    public int session(int antenna) {
        return engine.read(() -> firmware.session(port("antenna", antenna)));
    }

    /**
     * Returns the number of reads that the reader has not sent yet. Repeated reads of a tag that are merged into one
     * report entry count once.
     */
    public int bufferedReads() {
        return engine.read(firmware::bufferedReads);
    }

    /**
     * Returns the number of reads that the reader has sent since it last started. Repeated reads of a tag that are
     * merged into one report entry count once.
     */
    public long sentReads() {
        return engine.read(firmware::sentReads);
    }

    /** Returns how many write, lock and kill operations the reader has tried on tags since it last started. */
    public long tagChanges() {
        return engine.read(firmware::tagChanges);
    }

    private static int port(String name, int port) {
        return Bytes.inRange(name, port, 1, LlrpFirmware.PORTS);
    }

    private LlrpReader with(Runnable change) {
        engine.update(change);
        return this;
    }
}
