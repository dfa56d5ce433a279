package io.github.camelrfid.simulator.internal.llrp;

import io.github.camelrfid.simulator.internal.RequestContext;
import java.util.Optional;

/** Executes the requests of one connection. */
record LlrpRequestHandler(LlrpReaderState state, RoSpecScheduler roSpecs, HostConnectionState connection) {
    private static final int IMPINJ_ENABLE = 21;
    private static final int IMPINJ_ENABLE_RESPONSE = 22;
    private static final int IMPINJ_REQUESTED_DATA = 21;

    /**
     * Executes a request and returns its reply. Returns empty for KEEPALIVE_ACK and ENABLE_EVENTS_AND_REPORTS, which
     * have no reply.
     *
     * @throws RefusalException if the request is invalid, in which case it has no effect
     */
    Optional<byte[]> execute(RequestContext request) {
        if (request.action() != LlrpFraming.VERSION) {
            throw RefusalException.notUnderstood(RefusalException.UNSUPPORTED_VERSION, "Only LLRP 1.0.1 is supported");
        }
        LlrpFieldParser in = body(request);
        switch (request.code()) {
            case MessageType.KEEPALIVE_ACK -> connection.onKeepaliveAcknowledged();
            case MessageType.ENABLE_EVENTS_AND_REPORTS -> state.buffer().release();
            case MessageType.GET_REPORT -> {
                return Optional.of(state.buffer().encodeCollected(request.address()));
            }
            case MessageType.CUSTOM_MESSAGE -> {
                return Optional.of(enableExtensions(in).toMessage(request.address()));
            }
            default -> {
                LlrpFieldWriter reply = LlrpFieldWriter.of(MessageType.statusReplyTo(request.code()))
                        .add(LlrpFieldWriter.status(0, ""));
                executeWithStatus(request, in, reply);
                return Optional.of(reply.toMessage(request.address()));
            }
        }
        return Optional.empty();
    }

    private void executeWithStatus(RequestContext request, LlrpFieldParser in, LlrpFieldWriter reply) {
        VendorDialect dialect = connection.dialect();
        switch (request.code()) {
            case MessageType.GET_READER_CAPABILITIES -> {
                int group = RefusalException.inRange("RequestedData", in.u8(), 0, 4);
                dialect.readCustoms(in, IMPINJ_REQUESTED_DATA);
                in.requireEnd();
                CapabilitiesEncoder.addTo(reply, group, state.model());
            }
            case MessageType.GET_READER_CONFIG -> state.settings().addTo(reply, in, dialect);
            case MessageType.SET_READER_CONFIG -> {
                ReaderSettings.Change change = state.settings().parseChange(in, dialect);
                request.commit(() -> configure(change));
            }
            case MessageType.CLOSE_CONNECTION -> connection.close();
            case MessageType.ADD_ROSPEC -> {
                RoSpec spec = in.one(ParameterType.ROSPEC, fields -> RoSpec.parse(fields, dialect));
                in.requireEnd();
                roSpecs.add(spec);
            }
            case MessageType.DELETE_ROSPEC -> deleteRoSpec(specId(in));
            case MessageType.START_ROSPEC -> roSpecs.start(specId(in));
            case MessageType.STOP_ROSPEC -> roSpecs.stop(specId(in));
            case MessageType.ENABLE_ROSPEC -> roSpecs.enable(specId(in));
            case MessageType.DISABLE_ROSPEC -> roSpecs.disable(specId(in));
            case MessageType.GET_ROSPECS -> roSpecs.addTo(reply);
            case MessageType.ADD_ACCESSSPEC -> state.accessSpecs().add(parseAccessSpec(in), request, state.model());
            case MessageType.DELETE_ACCESSSPEC -> state.accessSpecs().delete(specId(in));
            case MessageType.ENABLE_ACCESSSPEC -> {
                state.accessSpecs().setEnabled(specId(in), true);
                roSpecs.readNow();
            }
            case MessageType.DISABLE_ACCESSSPEC -> state.accessSpecs().setEnabled(specId(in), false);
            case MessageType.GET_ACCESSSPECS -> state.accessSpecs().addTo(reply);
            default -> throw unsupported("Message type " + request.code());
        }
    }

    private void configure(ReaderSettings.Change change) {
        if (change.factoryReset()) {
            deleteRoSpec(0);
            state.accessSpecs().delete(0);
        }
        state.settings().apply(change);
    }

    private void deleteRoSpec(long id) {
        roSpecs.delete(id);
        state.buffer().discardHeldReports();
    }

    private LlrpFieldWriter enableExtensions(LlrpFieldParser in) {
        long vendor = in.u32();
        int subtype = in.u8();
        if (!state.model().isImpinj() || vendor != SimulatedLlrpHardware.IMPINJ || subtype != IMPINJ_ENABLE) {
            throw unsupported("Custom message " + subtype + " of vendor " + vendor);
        }
        in.u32(); // These bytes are reserved.
        in.requireEnd();
        connection.enableImpinjExtensions();
        return LlrpFieldWriter.of(MessageType.CUSTOM_MESSAGE)
                .u32(vendor)
                .u8(IMPINJ_ENABLE_RESPONSE)
                .add(LlrpFieldWriter.status(0, ""));
    }

    /**
     * Returns whether a request would change a tag, a radio setting or an output. An invalid request changes nothing.
     */
    boolean isChange(RequestContext request) {
        try {
            return switch (request.code()) {
                case MessageType.ADD_ACCESSSPEC ->
                    parseAccessSpec(body(request)).command().operations().stream()
                            .anyMatch(AccessOperation::isChange);
                case MessageType.SET_READER_CONFIG ->
                    state.settings()
                            .parseChange(body(request), connection.dialect())
                            .changesRadioOrOutput();
                default -> false;
            };
        } catch (RefusalException invalid) {
            return false;
        }
    }

    private AccessSpec parseAccessSpec(LlrpFieldParser in) {
        AccessSpec spec = in.one(ParameterType.ACCESSSPEC, fields -> AccessSpec.parse(fields, connection.dialect()));
        in.requireEnd();
        return spec;
    }

    private static LlrpFieldParser body(RequestContext request) {
        return new LlrpFieldParser(request.code(), request.copyRemaining().readRemaining());
    }

    private static long specId(LlrpFieldParser in) {
        long id = in.u32();
        in.requireEnd();
        return id;
    }

    private static RefusalException unsupported(String message) {
        return RefusalException.notUnderstood(RefusalException.UNSUPPORTED_MESSAGE, message + " is not supported");
    }
}
