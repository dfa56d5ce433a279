package io.github.camelrfid.internal.protocol.llrp.codec;

import io.github.camelrfid.internal.codec.Request;
import java.util.List;

/** Builds the messages GET_READER_CONFIG and SET_READER_CONFIG. */
public final class ConfigRequests {
    /** A part of the reader's configuration that GET_READER_CONFIG can ask for. */
    public enum Part {
        IDENTIFICATION(1),
        ANTENNA_PROPERTIES(2),
        ANTENNA_CONFIGURATION(3),
        INPUTS(9);

        private final int code;

        Part(int code) {
            this.code = code;
        }
    }

    private static final int ALL_PORTS = 0;

    private ConfigRequests() {}

    /** Returns the request for one part of the configuration, for all antennas, inputs and outputs. */
    public static Request get(Part part) {
        return LlrpWriter.message(MessageType.GET_READER_CONFIG)
                .u16(ALL_PORTS)
                .u8(part.code)
                .u16(ALL_PORTS)
                .u16(ALL_PORTS)
                .toRequest();
    }

    /** Returns the request that sets the given parameters, and leaves all other settings as they are. */
    public static Request set(List<LlrpWriter> parameters) {
        LlrpWriter request = LlrpWriter.message(MessageType.SET_READER_CONFIG).flag(false);
        parameters.forEach(request::add);
        return request.toRequest();
    }

    public static Request factoryReset() {
        return LlrpWriter.message(MessageType.SET_READER_CONFIG).flag(true).toRequest();
    }
}
