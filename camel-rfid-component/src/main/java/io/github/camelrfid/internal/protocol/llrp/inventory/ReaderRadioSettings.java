package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameter;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpParameterList;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.report.LlrpReaderCapabilities;

/**
 * The reader's current radio settings, which the driver uses to complete an inventory request (ROSpec). LLRP sets some
 * values only in pairs: the power with the channel, and the Gen2 session with the expected number of tags. If the
 * endpoint specifies only one value of a pair, the other value is taken from these settings.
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
