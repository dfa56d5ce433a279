package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;

/**
 * The reader's own radio settings that the driver must copy into an inventory request (ROSpec). In LLRP, a request that
 * sets the power must also set the channel. Likewise, the Gen2 session and the expected number of tags can be set only
 * together.
 *
 * @param channel the position in the reader's list of fixed frequencies. It does not apply to a reader that uses
 *     frequency hopping
 */
public record ReaderRadioSettings(int channel, int session, int expectedTags) {
    /** The values to assume if a reader does not report its settings. */
    public static final ReaderRadioSettings USUAL = new ReaderRadioSettings(1, 0, 32);

    /** Returns whether the reader's own settings must be queried to build an inventory request with these options. */
    public static boolean areNeededFor(LlrpOptions options, LlrpReaderCapabilities capabilities) {
        return (options.power() != null && !capabilities.hopping())
                || (options.session() == null) != (options.expectedTags() == null);
    }

    /**
     * Parses the reply to GET_READER_CONFIG. The reply has settings for each antenna, and only the first antenna's are
     * used.
     */
    public static ReaderRadioSettings parse(LlrpParameterList reply) {
        LlrpParameterList antenna = reply.inside(ParameterType.ANTENNA_CONFIGURATION, 2);
        int channel = antenna.first(ParameterType.RF_TRANSMITTER)
                .map(transmitter -> Math.max(1, transmitter.fields().skip(2).u16()))
                .orElse(USUAL.channel);
        return antenna.inside(ParameterType.C1G2_INVENTORY_COMMAND, 1)
                .first(ParameterType.C1G2_SINGULATION_CONTROL)
                .map(LlrpParameter::fields)
                .map(control -> new ReaderRadioSettings(channel, control.u8() >> 6, control.u16()))
                .orElseGet(() -> new ReaderRadioSettings(channel, USUAL.session, USUAL.expectedTags));
    }
}
