package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.CommandFailedException;
import io.github.camelrfid.simulator.internal.LinkEncoding;
import io.github.camelrfid.simulator.internal.OneClientReaderFirmware;
import io.github.camelrfid.simulator.internal.RequestContext;
import io.github.camelrfid.simulator.internal.RequestFraming;
import io.github.camelrfid.simulator.internal.TagChip;
import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import io.github.camelrfid.simulator.internal.llrp.ReaderSettings.Event;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * The firmware of a simulated LLRP reader. It executes the host's requests, runs the inventories, and sends the
 * reports.
 */
public final class LlrpFirmware extends OneClientReaderFirmware {
    public static final int PORTS = SimulatedLlrpHardware.PORTS;

    private static final int CONNECTED = 0;
    private static final int TAKEN_BY_DIALED_HOST = 1;
    private static final int TAKEN_BY_OTHER_HOST = 2;
    private static final int OTHER_HOST_TRIED = 4;
    private static final long ABANDONED_ROSPEC_ID = 9999;

    private final AntennaAndInputState wiring = new AntennaAndInputState();
    private SimulatedLlrpHardware model = new SimulatedLlrpHardware(Set.of());
    private int reportCapacity = 10_000;
    private long roundIntervalMicros = 50_000;
    private LlrpReaderState state;
    private InventoryRoundRunner radio;
    private RoSpecScheduler roSpecs;
    private HostConnectionState connection;

    public LlrpFirmware() {
        boot();
    }

    @Override
    protected void boot() {
        state = LlrpReaderState.afterBoot(model, wiring, reportCapacity);
        radio = new InventoryRoundRunner(state, new InventoryRoundRunner.Field() {
            @Override
            public List<Gen2Chip> tags() {
                return field(Gen2Chip.class).toList();
            }

            @Override
            public void remove(Gen2Chip chip) {
                removeFromField(chip);
            }
        });
        roSpecs = new RoSpecScheduler(state, radio, () -> roundIntervalMicros);
        connection = new HostConnectionState(state);
    }

    @Override
    protected void catchUp(boolean powered) {
        roSpecs.advanceTo(state.clock().elapsed());
        connection.sendKeepaliveIfDue();
    }

    @Override
    protected void onConnect() {
        connection = new HostConnectionState(state);
        state.buffer().onConnect();
        state.buffer().connectionEvent(connectionAttempt(CONNECTED));
    }

    @Override
    protected byte[] refuseSecondHost(boolean firstHostWasDialed) {
        state.buffer().connectionEvent(connectionAttempt(OTHER_HOST_TRIED));
        return state.buffer()
                .notification(connectionAttempt(firstHostWasDialed ? TAKEN_BY_DIALED_HOST : TAKEN_BY_OTHER_HOST))
                .toMessage(0);
    }

    private static LlrpFieldWriter connectionAttempt(int status) {
        return LlrpFieldWriter.of(ParameterType.CONNECTION_ATTEMPT_EVENT).u16(status);
    }

    @Override
    protected void onDisconnect() {
        state.buffer().onDisconnect();
    }

    @Override
    protected boolean isClosing() {
        return connection.isClosing();
    }

    @Override
    protected void execute(RequestContext request) {
        try {
            Optional<byte[]> reply = handler().execute(request);
            if (reply.isPresent() && model.has(LlrpVariant.EVENTS_BEFORE_REPLY)) {
                catchUp(true);
                pushRound().forEach(request::addReply);
            }
            reply.ifPresent(request::addReply);
        } catch (RefusalException refusal) {
            int type = refusal.isUnderstood() ? MessageType.statusReplyTo(request.code()) : MessageType.ERROR_MESSAGE;
            request.addReply(statusReply(type, request, refusal.status(), refusal.text()));
        }
    }

    private LlrpRequestHandler handler() {
        return new LlrpRequestHandler(state, roSpecs, connection);
    }

    @Override
    protected byte[] failureReply(RequestContext request, int status) {
        return statusReply(
                MessageType.statusReplyTo(request.code()),
                request,
                status == CommandFailedException.GENERAL_FAILURE ? RefusalException.DEVICE_ERROR : status,
                "Simulated failure");
    }

    private static byte[] statusReply(int type, RequestContext request, int status, String text) {
        return LlrpFieldWriter.of(type)
                .add(LlrpFieldWriter.status(status, text))
                .toMessage(request.address());
    }

    @Override
    protected Optional<Duration> pushInterval() {
        long due = state.buffer().hasMessagesToSend() || isClosing()
                ? 0
                : Math.min(roSpecs.nextActionTime(), connection.nextKeepaliveTime());
        return due == ReaderClock.NEVER
                ? Optional.empty()
                : Optional.of(Duration.of(Math.max(0, due - state.clock().now()), ChronoUnit.MICROS));
    }

    @Override
    protected List<byte[]> pushRound() {
        return state.buffer().take();
    }

    @Override
    public List<byte[]> encodePushedReads(List<TagChip> chips) {
        Optional<RoSpec> running = roSpecs.running();
        ReportSpec report =
                running.map(state::reportSpecOf).orElse(state.settings().report());
        int inventorySpecId = running.map(
                        spec -> spec.aiSpecs().get(0).inventories().get(0).id())
                .orElse(1);
        TagReportEntry.Origin origin =
                new TagReportEntry.Origin(running.map(RoSpec::id).orElse(0L), 1, inventorySpecId, radio.channel());
        return chips.stream()
                .map(chip -> new TagReportEntry(
                        (Gen2Chip) chip, origin, report, state.clock().now()))
                .map(entry -> state.buffer().encodeUnsolicited(List.of(entry)))
                .toList();
    }

    @Override
    protected boolean isTagReport(byte[] frame) {
        return LlrpFraming.type(frame) == MessageType.RO_ACCESS_REPORT && frame.length > LlrpFraming.HEADER;
    }

    @Override
    protected boolean isAcknowledgement(RequestContext request) {
        return request.code() == MessageType.KEEPALIVE_ACK;
    }

    @Override
    protected boolean isForThisReader(RequestContext request) {
        return true;
    }

    @Override
    protected boolean isChange(RequestContext request) {
        return handler().isChange(request);
    }

    @Override
    protected boolean accessesOneTag(RequestContext request) {
        return request.code() == MessageType.ADD_ACCESSSPEC;
    }

    @Override
    protected RequestFraming framing() {
        return new LlrpFraming(model.maxRequestBytes());
    }

    @Override
    public String protocol() {
        return "llrp";
    }

    @Override
    public boolean canRead(TagChip chip) {
        return chip instanceof Gen2Chip;
    }

    @Override
    public LinkEncoding usbEncoding() {
        throw new UnsupportedOperationException("An llrp reader has no USB port");
    }

    @Override
    public void addToField(TagChip chip) {
        super.addToField(chip);
        roSpecs.readNow();
    }

    @Override
    public void setContinuousReading(boolean on) {
        if (!on) {
            roSpecs.delete(0);
        } else if (roSpecs.ids().isEmpty()) {
            LlrpFieldWriter spec = LlrpFieldWriter.of(ParameterType.ROSPEC)
                    .u32(ABANDONED_ROSPEC_ID)
                    .u16(0)
                    .add(LlrpFieldWriter.of(ParameterType.BOUNDARY)
                            .add(LlrpFieldWriter.of(ParameterType.START_TRIGGER).u8(1))
                            .add(LlrpFieldWriter.of(ParameterType.STOP_TRIGGER)
                                    .u8(0)
                                    .u32(0)))
                    .add(LlrpFieldWriter.of(ParameterType.AISPEC)
                            .words(Bytes.u16(0))
                            .add(LlrpFieldWriter.of(ParameterType.AISPEC_STOP_TRIGGER)
                                    .u8(0)
                                    .u32(0))
                            .add(LlrpFieldWriter.of(ParameterType.INVENTORY_SPEC)
                                    .u16(1)
                                    .u8(1)));
            executeLocally(LlrpFieldWriter.of(MessageType.ADD_ROSPEC).add(spec).toMessage(0));
            roSpecs.enable(ABANDONED_ROSPEC_ID);
        }
    }

    /** Executes a message that did not arrive on a link, and discards the reply. */
    public void executeLocally(byte[] message) {
        if (message.length == 0 || framing().frameLength(message, 0) != message.length) {
            throw new IllegalArgumentException("message must be one complete LLRP message, with its header");
        }
        HostConnectionState earlier = new HostConnectionState(state);
        if (model.isImpinj()) {
            earlier.enableImpinjExtensions();
        }
        try {
            new LlrpRequestHandler(state, roSpecs, earlier).execute(framing().parse(message));
        } catch (RefusalException refusal) {
            throw new IllegalArgumentException("The simulated reader refuses the message: " + refusal.text(), refusal);
        }
    }

    public void setVariants(Set<LlrpVariant> variants) {
        if (Stream.of(LlrpVariant.IMPINJ, LlrpVariant.ZEBRA, LlrpVariant.POSES_AS_IMPINJ)
                        .filter(variants::contains)
                        .count()
                > 1) {
            throw new IllegalArgumentException("Choose only one of the variants IMPINJ, ZEBRA and POSES_AS_IMPINJ");
        }
        model = new SimulatedLlrpHardware(variants);
        boot();
    }

    public void setInput(int port, boolean high) {
        boolean changed = wiring.isInputHigh(port) != high;
        wiring.setInput(port, high);
        if (changed && state.settings().isInputEnabled(port)) {
            state.buffer()
                    .event(
                            Event.GPI,
                            LlrpFieldWriter.of(ParameterType.GPI_EVENT)
                                    .u16(port)
                                    .flag(high));
            roSpecs.onInputChanged(port, high);
        }
    }

    /** Plugs an antenna in or out. An Impinj reader notices the change only when it next reads on that antenna. */
    public void setAntennaConnected(int antenna, boolean connected) {
        wiring.setAntennaConnected(antenna, connected);
        if (!model.isImpinj()) {
            radio.checkAntenna(antenna);
        }
    }

    public void raiseException(String text) {
        state.buffer()
                .event(
                        Event.EXCEPTION,
                        LlrpFieldWriter.of(ParameterType.EXCEPTION_EVENT).text(text));
    }

    public void setReportCapacity(int entries) {
        reportCapacity = entries;
        state.buffer().setCapacity(entries);
    }

    public void setRoundInterval(Duration interval) {
        roundIntervalMicros = TimeUnit.MICROSECONDS.convert(interval);
    }

    public boolean isReading() {
        return roSpecs.running().isPresent();
    }

    public List<Long> roSpecIds() {
        return roSpecs.ids();
    }

    public List<Long> accessSpecIds() {
        return state.accessSpecs().ids();
    }

    public boolean isOutputOn(int port) {
        return state.settings().isOutputOn(port);
    }

    public double powerDbm(int antenna) {
        return roSpecs.currentSettings(antenna).powerCentiDbm(model) / 100.0;
    }

    public int session(int antenna) {
        return roSpecs.currentSettings(antenna).session();
    }

    public int bufferedReads() {
        return state.buffer().size();
    }

    public long sentReads() {
        return state.buffer().sentEntries();
    }

    public long tagChanges() {
        return state.accessSpecs().tagChanges();
    }
}
