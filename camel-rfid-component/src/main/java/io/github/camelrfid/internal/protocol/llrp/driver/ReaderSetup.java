package io.github.camelrfid.internal.protocol.llrp.driver;

import static io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter.parameter;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests;
import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests.Part;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCodec;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpFieldDecoder;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpStatus;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.MalformedMessageException;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Vendor;
import io.github.camelrfid.internal.protocol.llrp.inventory.InputLevel;
import io.github.camelrfid.internal.protocol.llrp.inventory.InputTrigger;
import io.github.camelrfid.internal.protocol.llrp.inventory.LlrpOptions;
import io.github.camelrfid.internal.protocol.llrp.inventory.ReaderRadioSettings;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;
import io.github.camelrfid.internal.session.CommandChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Queries a reader's capabilities, and configures what its endpoints need: event notifications, keepalives, the
 * buffering of reads during an outage, and inputs. If the reader refuses a setting, that is only a warning, because the
 * reader can still read tags. The link lock guards this class.
 */
final class ReaderSetup {
    /** The reader settings that the driver derives from the endpoints' options. */
    private record Settings(
            Duration keepalive,
            boolean holdReports,
            boolean inputEvents,
            @Nullable InputTrigger trigger) {
        static Settings of(LlrpOptions options) {
            return new Settings(options.keepalive(), options.holdReports(), options.inputEvents(), options.trigger());
        }
    }

    /** The kinds of events that the driver switches on or off. */
    private enum EventKind {
        FREQUENCY_HOP(0, "frequency hops"),
        INPUT(1, "inputs"),
        ROSPEC(2, "inventories"),
        BUFFER_WARNING(3, "its report buffer"),
        EXCEPTION(4, "exceptions"),
        ANTENNA(8, "antennas");

        final int code;
        final String subject;

        EventKind(int code, String subject) {
            this.code = code;
            this.subject = subject;
        }
    }

    /** An Impinj reader can take this long to test its antennas. */
    private static final Duration ANTENNA_TEST_TIME = Duration.ofSeconds(10);

    private final UnsolicitedMessageRouter router;
    private final ReaderWarnings warnings;

    private volatile LlrpReaderCapabilities capabilities = LlrpReaderCapabilities.UNKNOWN;
    private volatile boolean impinjExtensions;
    private volatile @Nullable Settings applied;
    private volatile Set<Integer> checkedAntennas = Set.of();

    /**
     * Whether the reader must be asked again which antennas are plugged in. This is set after a reconnect if an antenna
     * was known to be unplugged. It may have been plugged in while the link was down, and the reader's notification may
     * then have been lost.
     */
    private volatile boolean recheckAntennas;

    ReaderSetup(UnsolicitedMessageRouter router, ReaderWarnings warnings) {
        this.router = router;
        this.warnings = warnings;
    }

    LlrpReaderCapabilities capabilities() {
        return capabilities;
    }

    boolean hasImpinjExtensions() {
        return impinjExtensions;
    }

    void readCapabilities(CommandChannel channel) {
        Request request =
                LlrpWriter.message(MessageType.GET_READER_CAPABILITIES).u8(0).toRequest();
        capabilities = LlrpCommands.tryQuery(channel, request, LlrpReaderCapabilities::parse)
                .orElse(LlrpReaderCapabilities.UNKNOWN);
        if (capabilities.equals(LlrpReaderCapabilities.UNKNOWN)) {
            warnings.addLimitation("did not report usable capabilities, so radio settings and inputs cannot be used");
        }
        router.onCapabilities(capabilities);
    }

    /**
     * Enables Impinj's LLRP extensions, if the reader has them, and the reader's event notifications. Call this after
     * each connect, because a reader disables the extensions when a connection ends.
     */
    void enableFeatures(CommandChannel channel) {
        applied = null;
        impinjExtensions = capabilities.vendor() == Vendor.IMPINJ && enableImpinjExtensions(channel);
        enableEvents(channel);
        recheckAntennas = warnings.hasUnpluggedAntenna();
        checkedAntennas = Set.of();
    }

    /**
     * Sets all event notifications with one request. If the reader refuses it, each kind of event is set separately,
     * because the reader may support all kinds but one.
     */
    private void enableEvents(CommandChannel channel) {
        List<EventKind> kinds = new ArrayList<>(List.of(EventKind.values()));
        if (!capabilities.warnsOfFullBuffer()) {
            kinds.remove(EventKind.BUFFER_WARNING);
        }
        if (!LlrpCommands.tryCall(channel, ConfigRequests.set(List.of(eventSwitches(kinds))))
                .isSuccess()) {
            kinds.forEach(kind -> set(channel, eventSwitches(List.of(kind)), "events about " + kind.subject));
        }
    }

    /**
     * Builds the LLRP parameter that switches each of the given kinds of event on or off. Frequency hop events are
     * switched off, because a reader would send about five of them each second. All other kinds are switched on.
     */
    private static LlrpWriter eventSwitches(List<EventKind> kinds) {
        LlrpWriter switches = parameter(ParameterType.READER_EVENT_NOTIFICATION_SPEC);
        kinds.forEach(kind -> switches.add(parameter(ParameterType.EVENT_NOTIFICATION_STATE)
                .u16(kind.code)
                .flag(kind != EventKind.FREQUENCY_HOP)));
        return switches;
    }

    /**
     * Asks the reader to enable Impinj's extensions, and returns whether it did. Another vendor's reader may identify
     * itself as an Impinj reader. It then replies with an error, or with its real vendor number.
     */
    private static boolean enableImpinjExtensions(CommandChannel channel) {
        Request enable = LlrpWriter.message(MessageType.CUSTOM_MESSAGE)
                .u32(Vendor.IMPINJ)
                .u8(21)
                .u32(0)
                .toRequest();
        try {
            return channel.trySend(enable)
                    .filter(reply -> reply.code() == MessageType.CUSTOM_MESSAGE)
                    .filter(reply -> LlrpFieldDecoder.of(reply).u32() == Vendor.IMPINJ)
                    .filter(reply -> LlrpStatus.of(reply).isSuccess())
                    .isPresent();
        } catch (MalformedMessageException e) {
            return false;
        }
    }

    boolean isApplied(LlrpOptions options) {
        return Settings.of(options).equals(applied);
    }

    void apply(CommandChannel channel, LlrpOptions options) {
        LlrpWriter keepalive = parameter(ParameterType.KEEPALIVE_SPEC)
                .u8(1)
                .u32(options.keepalive().toMillis());
        if (set(channel, keepalive, "keepalives")) {
            channel.expectKeepalives(options.keepalive(), LlrpCodec.keepaliveAck(0));
        }
        if (capabilities.canHoldReports()) {
            set(channel, parameter(ParameterType.EVENTS_AND_REPORTS).flag(options.holdReports()), "holdReports");
        } else if (options.holdReports()) {
            warnings.addLimitation("cannot hold reports, so holdReports has no effect");
        }
        enableInputs(channel, options);
        applied = Settings.of(options);
    }

    private void enableInputs(CommandChannel channel, LlrpOptions options) {
        InputTrigger trigger = options.trigger();
        LlrpWriter ports = LlrpWriter.fields();
        for (int pin = 1; pin <= Math.min(capabilities.inputs(), 255); pin++) {
            if (options.inputEvents()
                    || (trigger != null
                            && (pin == trigger.start().pin()
                                    || pin == trigger.stop().pin()))) {
                ports.add(parameter(ParameterType.GPI_PORT_CURRENT_STATE)
                        .u16(pin)
                        .flag(true)
                        .u8(0));
            }
        }
        if (!ports.isEmpty()) {
            set(channel, ports, "its inputs");
        } else if (options.inputEvents()) {
            warnings.addLimitation("has no inputs, so inputEvents has no effect");
        }
        if (trigger != null) {
            router.initializeTrigger(() -> isAtLevel(channel, trigger.start()));
        }
    }

    private static boolean isAtLevel(CommandChannel channel, InputLevel level) {
        Function<LlrpParameterList, Boolean> parser = reply -> reply.all(ParameterType.GPI_PORT_CURRENT_STATE).stream()
                .map(LlrpParameter::fields)
                .anyMatch(port -> port.u16() == level.pin() && port.skip(1).u8() == (level.high() ? 1 : 0));
        return LlrpCommands.tryQuery(channel, ConfigRequests.get(Part.INPUTS), parser)
                .orElse(false);
    }

    ReaderRadioSettings readRadioSettings(CommandChannel channel) {
        return LlrpCommands.tryQuery(
                        channel, ConfigRequests.get(Part.ANTENNA_CONFIGURATION), ReaderRadioSettings::parse)
                .orElse(ReaderRadioSettings.USUAL);
    }

    boolean isAntennaCheckDue(Set<Integer> antennas) {
        return recheckAntennas || !checkedAntennas.containsAll(antennas);
    }

    /**
     * Asks the reader which antennas are plugged in, and warns if one of the given antennas is not. The query is needed
     * because a reader sends an antenna event only at the moment when an antenna is plugged in or out.
     */
    void checkAntennas(CommandChannel channel, Set<Integer> antennas) {
        recheckAntennas = false;
        checkedAntennas = antennas;
        LlrpCommands.tryQuery(
                channel, ConfigRequests.get(Part.ANTENNA_PROPERTIES).withExtraWait(ANTENNA_TEST_TIME), reply -> {
                    for (LlrpParameter properties : reply.all(ParameterType.ANTENNA_PROPERTIES)) {
                        LlrpFieldDecoder fields = properties.fields();
                        boolean connected = fields.flag();
                        int antenna = fields.u16();
                        if (connected || antennas.contains(antenna)) {
                            warnings.onAntenna(antenna, connected);
                        }
                    }
                    return true;
                });
    }

    /**
     * Sends one setting, and returns whether the reader accepted it. Settings are sent separately, because one
     * unsupported setting makes the reader refuse the whole message.
     */
    private boolean set(CommandChannel channel, LlrpWriter setting, String what) {
        LlrpStatus status = LlrpCommands.tryCall(channel, ConfigRequests.set(List.of(setting)));
        if (!status.isSuccess()) {
            warnings.addLimitation("refused the setting for " + what + " (LLRP status " + status.code() + ")");
        }
        return status.isSuccess();
    }
}
