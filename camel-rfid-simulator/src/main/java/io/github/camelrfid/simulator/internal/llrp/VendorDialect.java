package io.github.camelrfid.simulator.internal.llrp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The reader model and the vendor extensions that decide which parameters a request on this connection may contain.
 *
 * @param impinjEnabled whether the host has enabled Impinj's extensions
 */
record VendorDialect(ReaderModel model, boolean impinjEnabled) {

    /**
     * Reads the Custom parameters at the current position, and returns the data of each by its subtype. The request is
     * refused if a parameter belongs to another vendor, or if an Impinj reader does not expect it at this position. A
     * Zebra reader accepts all of its vendor's subtypes.
     */
    Map<Integer, LlrpFieldParser> readCustoms(LlrpFieldParser parent, Integer... impinjSubtypes) {
        Map<Integer, LlrpFieldParser> customs = new HashMap<>();
        parent.all(ParameterType.CUSTOM, custom -> {
            long vendor = custom.u32();
            int subtype = (int) custom.u32();
            boolean accepted = vendor == ReaderModel.IMPINJ
                    ? impinjEnabled && List.of(impinjSubtypes).contains(subtype)
                    : vendor == ReaderModel.ZEBRA && model.isZebra();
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
