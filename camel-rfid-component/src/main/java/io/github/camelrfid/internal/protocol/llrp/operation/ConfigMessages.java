package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.Parameters;
import io.github.camelrfid.internal.session.CommandChannel;
import java.util.List;
import java.util.function.Function;

/** Sends GET_READER_CONFIG and SET_READER_CONFIG. */
final class ConfigMessages {
    // The parts of the configuration that GET_READER_CONFIG can ask for.
    static final int IDENTIFICATION = 1;
    static final int ANTENNAS = 3;
    static final int INPUTS = 9;

    private static final int ALL_PORTS = 0;

    private ConfigMessages() {}

    /** Asks for one part of the configuration, for all antennas and ports. */
    static <T> T query(CommandChannel channel, int part, Function<Parameters, T> parser) {
        LlrpWriter request = LlrpWriter.message(MessageType.GET_READER_CONFIG)
                .u16(ALL_PORTS)
                .u8(part)
                .u16(ALL_PORTS)
                .u16(ALL_PORTS);
        return LlrpCommands.query(channel, request.toRequest(), parser);
    }

    /** Returns the request that sets the given parameters, and leaves all other settings as they are. */
    static Request set(List<LlrpWriter> parameters) {
        LlrpWriter request = LlrpWriter.message(MessageType.SET_READER_CONFIG).flag(false);
        parameters.forEach(request::add);
        return request.toRequest();
    }

    static Request factoryReset() {
        return LlrpWriter.message(MessageType.SET_READER_CONFIG).flag(true).toRequest();
    }
}
