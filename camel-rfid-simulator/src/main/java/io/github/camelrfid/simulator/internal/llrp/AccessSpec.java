package io.github.camelrfid.simulator.internal.llrp;

import static io.github.camelrfid.simulator.internal.llrp.RefusalException.inRange;
import static io.github.camelrfid.simulator.internal.llrp.RefusalException.require;

import io.github.camelrfid.simulator.internal.gen2.Gen2Chip;
import java.util.List;
import java.util.Optional;

/**
 * A parsed AccessSpec.
 *
 * @param antenna the antenna, or 0 for all
 * @param roSpecId the ROSpec, or 0 for all
 * @param count how often the spec runs before the reader deletes it, or 0 for no limit
 * @param reportsAtOnce whether results are sent without waiting for the ROSpec's report; empty for the reader's setting
 * @param source the parameter as the host sent it
 */
record AccessSpec(
        long id,
        int antenna,
        long roSpecId,
        int count,
        Command command,
        Optional<Boolean> reportsAtOnce,
        LlrpFieldParser source) {
    private static final int IMPINJ_ACCESS_CONFIG = 40;
    private static final int IMPINJ_MAX_BLOCK_WRITTEN_WORDS = 64;

    record Command(List<Target> targets, List<AccessOperation> operations) {}

    record Target(Gen2Chip.Bank bank, boolean mustMatch, int address, BitString mask, BitString data) {
        boolean holdsFor(Gen2Chip chip) {
            return mask.length() == 0 || data.isIn(chip, bank, address, mask) == mustMatch;
        }
    }

    static AccessSpec parse(LlrpFieldParser in, VendorDialect dialect) {
        long id = in.u32();
        require(id != 0, "AccessSpecID must not be 0");
        int antenna = inRange("AntennaID", in.u16(), 0, SimulatedLlrpHardware.PORTS);
        require(in.u8() == 1, "ProtocolID must be 1, which is Gen2");
        require(!in.flag(), "A new AccessSpec must be disabled");
        long roSpecId = in.u32();
        int count = in.one(
                ParameterType.ACCESS_STOP_TRIGGER,
                stop -> inRange("AccessSpecStopTrigger", stop.u8(), 0, 1) * stop.u16());
        Command command = in.one(ParameterType.ACCESS_COMMAND, fields -> parseCommand(fields, dialect));
        Optional<Boolean> reportsAtOnce = in.optional(ParameterType.ACCESS_REPORT_SPEC, AccessSpec::parseReportsAtOnce);
        dialect.readCustoms(in, IMPINJ_ACCESS_CONFIG);
        return new AccessSpec(id, antenna, roSpecId, count, command, reportsAtOnce, in);
    }

    static boolean parseReportsAtOnce(LlrpFieldParser in) {
        return inRange("AccessReportTrigger", in.u8(), 0, 1) == 1;
    }

    private static Command parseCommand(LlrpFieldParser in, VendorDialect dialect) {
        List<Target> targets = in.one(
                ParameterType.TAG_SPEC, spec -> spec.oneOrMore(ParameterType.TARGET_TAG, AccessSpec::parseTarget));
        inRange("The number of target patterns", targets.size(), 1, 2);
        List<AccessOperation> operations =
                in.all(AccessOperation.TYPES, operation -> AccessOperation.parse(operation, dialect.model()));
        inRange("The number of operations", operations.size(), 1, SimulatedLlrpHardware.MAX_OPERATIONS);
        if (dialect.model().isImpinj()) {
            int words = operations.stream()
                    .mapToInt(AccessOperation::blockWrittenWords)
                    .sum();
            inRange("The number of block-written words", words, 0, IMPINJ_MAX_BLOCK_WRITTEN_WORDS);
        }
        dialect.readCustoms(in);
        return new Command(targets, operations);
    }

    private static Target parseTarget(LlrpFieldParser in) {
        int bankAndMatch = in.u8();
        Target target = new Target(
                Gen2Chip.bank(bankAndMatch >> 6), (bankAndMatch & 0x20) != 0, in.u16(), in.bits(), in.bits());
        require(
                target.mask().length() == 0
                        || target.mask().length() == target.data().length(),
                "TagMask and TagData must have the same length");
        return target;
    }

    boolean appliesTo(Gen2Chip chip, long activeRoSpecId) {
        return (antenna == 0 || antenna == chip.antenna())
                && (roSpecId == 0 || roSpecId == activeRoSpecId)
                && command.targets().stream().allMatch(target -> target.holdsFor(chip));
    }

    /** Encodes the AccessSpec as the host sent it, but with the given state. */
    LlrpFieldWriter encode(boolean enabled) {
        byte[] body = source.body();
        body[7] = (byte) (enabled ? 0x80 : 0);
        return LlrpFieldWriter.of(ParameterType.ACCESSSPEC).bytes(body);
    }
}
