package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Firmware;
import io.github.camelrfid.simulator.internal.HostToDeviceLink;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.LinkListener;
import io.github.camelrfid.simulator.internal.LoggedRequest;
import io.github.camelrfid.simulator.internal.ReaderEngine;
import io.github.camelrfid.simulator.internal.TagChip;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A simulated reader. A test uses this class to move tags into the reader's field, cut its power, inject faults and
 * inspect the requests that it received. All methods are thread-safe.
 */
public abstract sealed class SimulatedReader extends SimulatedDevice
        permits SohReader, MmReader, RrhfReader, LlrpReader {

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
        return HostLinkListenerAdapter.attach(host, this::openLink);
    }

    @Override
    final HostToDeviceLink openLink(LinkListener host) {
        return engine.openLink(host, LinkEncoding.STREAM);
    }

    /**
     * Opens an in-process link that carries USB HID reports. Each write is one report, with or without the leading
     * report id 0. The host receives 64-byte reports that are padded with stale bytes.
     *
     * @throws IllegalStateException if the reader is powered off
     * @throws UnsupportedOperationException for {@code soh} and {@code llrp} readers, which have no USB port
     */
    public final Attachment attachUsb(Host host) {
        return HostLinkListenerAdapter.attach(host, listener -> engine.openLink(listener, firmware.usbEncoding()));
    }

    /**
     * Puts tags into the field. The same tag may be in the fields of several readers.
     *
     * @throws IllegalArgumentException if a UHF tag is added to an HF reader, or an HF tag to a UHF reader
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

    /** Returns the tags in the field in the order in which they were added, including killed tags. */
    public final List<SimulatedTag> tags() {
        return engine.read(firmware::field).stream().map(SimulatedTag::wrap).toList();
    }

    /**
     * Sets whether the reader reads tags without being polled, and saves that setting. The setting is called active
     * mode on {@code mm}, auto inventory on {@code rrhf}, and continuous mode on {@code soh}.
     *
     * <p>An {@code llrp} reader has no such setting. Instead, {@code true} starts an inventory (a ROSpec) as another
     * program would, unless the reader already has one. That inventory is lost at a restart.
     */
    public SimulatedReader readContinuously(boolean on) {
        engine.update(() -> firmware.setContinuousReading(on));
        return this;
    }

    /**
     * Sends one unsolicited read of each tag, regardless of the reader's mode and of whether the tag is in the field.
     * This method blocks while a host is not accepting bytes.
     */
    public final void push(SimulatedTag... tags) {
        List<TagChip> chips = chips(tags);
        engine.push(() -> firmware.encodePushedReads(chips));
    }

    /** Sends arbitrary bytes on every link. This method blocks while a host is not accepting bytes. */
    public final void send(byte[] bytes) {
        engine.push(() -> bytes.length == 0 ? List.of() : List.of(bytes.clone()));
    }

    /**
     * Sets whether slow commands take time, as on a real reader. If true, a restart takes half a second, and an
     * inventory on a {@code soh} reader takes its configured duration. By default, both finish at once.
     */
    public final SimulatedReader realTime(boolean on) {
        engine.setRealTime(on);
        return this;
    }

    /** Cuts the power. The reader closes its links, refuses new links, and loses its unsaved settings. */
    public final void powerOff() {
        engine.setPowered(false);
        powerListeners().forEach(Runnable::run);
    }

    /** Restores the power. */
    public final void powerOn() {
        engine.setPowered(true);
        powerListeners().forEach(Runnable::run);
    }

    /** Closes every link. The reader still accepts new links. */
    public final void disconnect() {
        engine.disconnect();
    }

    /** Sets whether the reader ignores all requests and sends nothing. Links stay open, and new links are accepted. */
    public final void silent(boolean on) {
        engine.setSilent(on);
    }

    /** Adds faults. If several faults are due for the same request, only the one that was added first is triggered. */
    public final void inject(Fault... faults) {
        engine.update(() -> Arrays.stream(faults).map(Fault::rule).forEach(engine.faults()::arm));
    }

    /** Removes all injected faults. */
    public final void clearFaults() {
        engine.update(engine.faults()::clear);
    }

    /** Returns how many times a fault has been triggered. */
    public final long faultCount() {
        return engine.read(engine.faults()::triggeredCount);
    }

    /**
     * Sets a listener that is called just before the reader executes each request. A test can use it to move a tag
     * between two steps of an operation.
     */
    public final void onRequest(Consumer<Request> listener) {
        engine.onRequest(logged -> listener.accept(toRequest(logged)));
    }

    /** Returns the last 10,000 requests for this reader's address, oldest first. */
    public final List<Request> requests() {
        return engine.read(engine.requestLog()::requests).stream()
                .map(SimulatedReader::toRequest)
                .toList();
    }

    /** Returns the {@link #requests()} that have the given command code. */
    public final List<Request> requests(int code) {
        return requests().stream().filter(request -> request.code() == code).toList();
    }

    /**
     * Returns the last 10,000 requests that change a tag, a setting or an output. This list is separate from
     * {@link #requests()}, so frequent polls do not push these requests out.
     */
    public final List<Request> changes() {
        return engine.read(engine.requestLog()::changes).stream()
                .map(SimulatedReader::toRequest)
                .toList();
    }

    /** Clears the lists that {@link #requests()} and {@link #changes()} return. */
    public final void clearRequests() {
        engine.update(engine.requestLog()::clear);
    }

    /** Returns the number of received bytes that were not part of a well-formed request. */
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

    private static Request toRequest(LoggedRequest logged) {
        return new Request(logged.code(), logged.action(), logged.data(), logged.change(), logged.fault());
    }

    private List<TagChip> chips(SimulatedTag... tags) {
        for (SimulatedTag tag : tags) {
            if (!firmware.canRead(tag.chip())) {
                throw new IllegalArgumentException("A reader for the protocol " + protocol() + " cannot read " + tag);
            }
        }
        return Arrays.stream(tags).map(SimulatedTag::chip).toList();
    }
}
