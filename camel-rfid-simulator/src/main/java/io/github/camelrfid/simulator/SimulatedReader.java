package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.ReaderEngine;
import io.github.camelrfid.simulator.internal.TagChip;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A reader in software: its field, power, faults and record of requests. Safe for use by several threads. */
public abstract sealed class SimulatedReader extends SimulatedDevice permits SohReader, MmReader, RrhfReader {

    final ReaderEngine engine;
    private final Firmware firmware;

    SimulatedReader(Firmware firmware) {
        this.firmware = firmware;
        this.engine = new ReaderEngine(firmware);
    }

    @Override
    public final String protocol() {
        return firmware.protocol();
    }

    @Override
    public final Attachment attach(Host host) {
        return engine.attach(host, LinkEncoding.STREAM);
    }

    /**
     * Opens a link of USB HID reports. Each write is one report, with or without the leading report id 0. The host gets
     * reports of 64 bytes, with stale bytes after their content.
     *
     * @throws IllegalStateException if the reader is powered off
     * @throws UnsupportedOperationException for {@code soh}, which has no USB
     */
    public final Attachment attachUsb(Host host) {
        return engine.attach(host, firmware.usbEncoding());
    }

    /**
     * Puts tags in the field. One tag may be in the fields of several readers.
     *
     * @throws IllegalArgumentException for a UHF tag at an HF reader, or the reverse
     */
    public SimulatedReader add(SimulatedTag... tags) {
        List<TagChip> chips = chips(tags);
        engine.update(() -> chips.forEach(firmware::addToField));
        return this;
    }

    /** Takes tags out of the field. */
    public final void remove(SimulatedTag... tags) {
        List<TagChip> chips = chips(tags);
        engine.update(() -> chips.forEach(firmware::removeFromField));
    }

    /** Takes all tags out of the field. */
    public SimulatedReader clear() {
        engine.update(() -> firmware.field().forEach(firmware::removeFromField));
        return this;
    }

    /** Returns the tags in the field in the order in which they came, killed ones too. */
    public final List<SimulatedTag> tags() {
        return engine.read(firmware::field).stream().map(SimulatedTag::wrap).toList();
    }

    /** Sets the stored mode in which the reader reads by itself: active, auto inventory or continuous. */
    public SimulatedReader readContinuously(boolean on) {
        engine.update(() -> firmware.setContinuousReading(on));
        return this;
    }

    /** Reports one read of each tag unasked, in any mode, in the field or not. Waits while a host is not taking bytes. */
    public final void push(SimulatedTag... tags) {
        List<TagChip> chips = chips(tags);
        engine.push(() -> firmware.encodePushedReads(chips));
    }

    /** Sends any bytes on every link. Waits while a host is not taking bytes. */
    public final void send(byte[] bytes) {
        engine.push(() -> bytes.length == 0 ? List.of() : List.of(bytes.clone()));
    }

    /** Makes a {@code soh} inventory last its configured duration, and a restart half a second. Off by default. */
    public final SimulatedReader realTime(boolean on) {
        engine.setRealTime(on);
        return this;
    }

    /** Cuts the power: links end, new ones are refused, and what was not saved is forgotten. */
    public final void powerOff() {
        engine.setPowered(false);
        powerListeners().forEach(Runnable::run);
    }

    /** Restores the power. */
    public final void powerOn() {
        engine.setPowered(true);
        powerListeners().forEach(Runnable::run);
    }

    /** Ends every link. New ones are accepted. */
    public final void disconnect() {
        engine.disconnect();
    }

    /** Makes the reader hear and say nothing, while links stay open and new ones are accepted. */
    public final void silent(boolean on) {
        engine.setSilent(on);
    }

    /** Arms faults. At most one strikes a request: the first, in the order given, that is due. */
    public final void inject(Fault... faults) {
        engine.update(() -> Arrays.stream(faults).map(Fault::rule).forEach(engine.faults()::arm));
    }

    /** Disarms all faults. */
    public final void clearFaults() {
        engine.update(engine.faults()::clear);
    }

    /** Returns how many faults have struck. */
    public final long faultCount() {
        return engine.read(engine.faults()::triggeredCount);
    }

    /** Sets what runs for each request just before the reader acts on it, such as moving a tag between two steps. */
    public final void onRequest(Consumer<Request> listener) {
        engine.onRequest(listener);
    }

    /** Returns the last 10,000 requests for this reader's address, oldest first. */
    public final List<Request> requests() {
        return engine.read(engine.requestLog()::requests);
    }

    /** Returns those of {@link #requests()} that have this command code. */
    public final List<Request> requests(int code) {
        return requests().stream().filter(request -> request.code() == code).toList();
    }

    /** Returns the last 10,000 requests to change a tag, a setting or an output, however many others came between. */
    public final List<Request> changes() {
        return engine.read(engine.requestLog()::changes);
    }

    /** Forgets the requests and changes recorded so far. */
    public final void clearRequests() {
        engine.update(engine.requestLog()::clear);
    }

    /** Returns how many received bytes were part of no well-formed request. */
    public final long malformedBytes() {
        return engine.read(engine.requestLog()::malformedBytes);
    }

    /** Returns how many links are open now. */
    public final int openLinks() {
        return engine.openLinks();
    }

    /** Returns how many links were ever opened. */
    public final long totalLinks() {
        return engine.totalLinks();
    }

    @Override
    final boolean isPowered() {
        return engine.isPowered();
    }

    private List<TagChip> chips(SimulatedTag... tags) {
        for (SimulatedTag tag : tags) {
            if (!firmware.canRead(tag.chip())) {
                throw new IllegalArgumentException("A reader of the family " + protocol() + " cannot read " + tag);
            }
        }
        return Arrays.stream(tags).map(SimulatedTag::chip).toList();
    }
}
