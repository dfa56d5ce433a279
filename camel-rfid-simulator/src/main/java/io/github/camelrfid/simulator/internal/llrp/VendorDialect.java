package io.github.camelrfid.simulator.internal.llrp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which vendor-specific LLRP parameters the simulated reader accepts on a connection.
 *
 * @param impinjEnabled whether the host has enabled Impinj's extensions
 */
record VendorDialect(SimulatedLlrpHardware model, boolean impinjEnabled) {

    /**
     * Reads the vendor-specific (Custom) parameters at the current position, and returns their data by subtype. An
     * Impinj reader accepts only the given {@code impinjSubtypes}, and only if its extensions are enabled. A Zebra
     * reader accepts any Zebra parameter. Any other parameter makes the reader refuse the request.
     */
    Map<Integer, LlrpFieldParser> readCustoms(LlrpFieldParser parent, Integer... impinjSubtypes) {
        Map<Integer, LlrpFieldParser> customs = new HashMap<>();
        parent.all(ParameterType.CUSTOM, custom -> {
            long vendor = custom.u32();
            int subtype = (int) custom.u32();
            boolean accepted = vendor == SimulatedLlrpHardware.IMPINJ
                    ? impinjEnabled && List.of(impinjSubtypes).contains(subtype)
                    : vendor == SimulatedLlrpHardware.ZEBRA && model.isZebra();
            if (!accepted) {
                throw RefusalException.of(
                        RefusalException.UNSUPPORTED_PARAMETER,
                        "Type " + parent.type() + " does not accept subtype " + subtype + " of vendor " + vendor);
            }
            customs.put(subtype, custom.rest());
            return subtype;
        });
        return customs;
    }
}
