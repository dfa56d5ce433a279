package io.github.camelrfid.internal.protocol.llrp.inventory;

import io.github.camelrfid.internal.protocol.llrp.codec.Parameter;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.Parameters;
import io.github.camelrfid.internal.protocol.llrp.report.Capabilities;

/**
 * Settings that a ROSpec must repeat from the reader's configuration. LLRP sets the power only together with the channel, and
 * the session only together with the expected number of tags.
 *
 * @param channel the position of the channel in the table of a reader that does not hop
 */
public record ReaderRadioSettings(int channel, int session, int expectedTags) {
    /** The values for a reader that does not report its own. */
    public static final ReaderRadioSettings USUAL = new ReaderRadioSettings(1, 0, 32);

    /** Returns whether a ROSpec with these options repeats any of the reader's settings. */
    public static boolean areNeededFor(LlrpOptions options, Capabilities capabilities) {
        return (options.power() != null && !capabilities.hopping())
                || (options.session() == null) != (options.expectedTags() == null);
    }

    /** Takes the settings of the first antenna in the reply to GET_READER_CONFIG. */
    public static ReaderRadioSettings parse(Parameters reply) {
        Parameters antenna = reply.inside(ParameterType.ANTENNA_CONFIGURATION, 2);
        int channel = antenna.first(ParameterType.RF_TRANSMITTER)
                .map(transmitter -> Math.max(1, transmitter.fields().skip(2).u16()))
                .orElse(USUAL.channel);
        return antenna.inside(ParameterType.C1G2_INVENTORY_COMMAND, 1)
                .first(ParameterType.C1G2_SINGULATION_CONTROL)
                .map(Parameter::fields)
                .map(control -> new ReaderRadioSettings(channel, control.u8() >> 6, control.u16()))
                .orElseGet(() -> new ReaderRadioSettings(channel, USUAL.session, USUAL.expectedTags));
    }
}
