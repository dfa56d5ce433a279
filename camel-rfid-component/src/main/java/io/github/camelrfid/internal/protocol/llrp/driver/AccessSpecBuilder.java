package io.github.camelrfid.internal.protocol.llrp.driver;

import static io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter.parameter;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.codec.TagOperationIds;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import java.util.List;

/** Builds the ADD_ACCESSSPEC messages of the driver. */
final class AccessSpecBuilder {
    /** The id of the AccessSpec that reads each tag's TID. The AccessSpecs of operations have higher ids. */
    static final int TID_SPEC_ID = 7000;

    /**
     * The number of 16-bit words that are read from each tag's TID. Six words include the chip's serial number, and
     * Impinj's FastID feature returns the same length.
     */
    private static final int TID_WORDS = 6;

    private static final int TID_BANK = 0x80;

    /** The first byte of a C1G2TargetTag parameter. It means "select the tags whose EPC bank matches the pattern". */
    private static final int MATCH_IN_EPC_BANK = 0x60;

    private AccessSpecBuilder() {}

    /**
     * Returns the request that adds an AccessSpec to read the TID of every tag. The AccessSpec never expires, and its
     * empty mask matches all tags. The TIDs arrive in the normal inventory reports.
     */
    static Request readingEveryTid() {
        LlrpWriter command = LlrpWriter.fields()
                .add(parameter(ParameterType.C1G2_TAG_SPEC)
                        .add(parameter(ParameterType.C1G2_TARGET_TAG)
                                .u8(MATCH_IN_EPC_BANK)
                                .u16(0)
                                .bits(0, new byte[0])
                                .bits(0, new byte[0])))
                .add(parameter(ParameterType.C1G2_READ)
                        .u16(TagOperationIds.TID)
                        .u32(0)
                        .u8(TID_BANK)
                        .u16(0)
                        .u16(TID_WORDS));
        return add(TID_SPEC_ID, 0, false, command);
    }

    /**
     * Returns the request that adds an AccessSpec which runs once and reports its results immediately. It can run only
     * during the inventory that the driver starts for tag access ({@link Purpose#ACCESS}).
     */
    static Request runningOnce(int specId, TagAccessRequest request, List<Integer> operationIds) {
        LlrpWriter command = LlrpWriter.fields().add(request.tagSpec());
        for (int i = 0; i < operationIds.size(); i++) {
            TagAccessRequest.Operation operation = request.operations().get(i);
            command.add(parameter(operation.type()).u16(operationIds.get(i)).bytes(operation.fields()));
        }
        return add(specId, Purpose.ACCESS.roSpecId, true, command);
    }

    private static Request add(int specId, int roSpecId, boolean once, LlrpWriter command) {
        // The AccessSpec applies to every antenna (0), uses the air protocol Gen2 (1), and starts disabled (false).
        return LlrpWriter.message(MessageType.ADD_ACCESSSPEC)
                .add(parameter(ParameterType.ACCESS_SPEC)
                        .u32(specId)
                        .u16(0)
                        .u8(1)
                        .flag(false)
                        .u32(roSpecId)
                        .add(parameter(ParameterType.ACCESS_SPEC_STOP_TRIGGER)
                                .u8(once ? 1 : 0)
                                .u16(once ? 1 : 0))
                        .add(parameter(ParameterType.ACCESS_COMMAND).add(command))
                        .add(parameter(ParameterType.ACCESS_REPORT_SPEC).u8(once ? 1 : 0)))
                .toRequest();
    }
}
