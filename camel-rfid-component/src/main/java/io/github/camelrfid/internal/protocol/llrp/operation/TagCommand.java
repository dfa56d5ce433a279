package io.github.camelrfid.internal.protocol.llrp.operation;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.protocol.llrp.driver.TagAccessOutcome;
import io.github.camelrfid.internal.protocol.llrp.driver.TagAccessRequest;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import io.github.camelrfid.internal.reader.gen2.Gen2LockOperations;
import io.github.camelrfid.internal.reader.gen2.MemoryBank;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.text.Hex;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One Gen2 command that the reader runs on a tag, and the meaning of its result codes, which differ between commands.
 *
 * @param action the command's verb for error messages, such as "to read"
 * @param failures the meanings of the result codes 1, 2, 3 and so on
 */
record TagCommand(String action, TagAccessRequest.Operation operation, List<Failure> failures) {
    /** Why a command failed. */
    enum Failure {
        NO_ANSWER("no tag answered"),
        TAG_ERROR("the tag reported an error, such as locked or missing memory, or stopped answering"),
        READER_ERROR("the reader reported an error"),
        LOW_POWER("the tag has too little power"),
        OVERRUN("past the end of the tag's memory"),
        LOCKED("the tag's memory is locked"),
        WRONG_PASSWORD("wrong password"),
        NO_KILL_PASSWORD("the tag's kill password is zero"),
        UNKNOWN("unknown error");

        private final String meaning;

        Failure(String meaning) {
            this.meaning = meaning;
        }

        String meaning() {
            return meaning;
        }
    }

    static TagCommand read(byte[] password, MemoryBank bank, long offset, int words) {
        return of(
                "to read",
                ParameterType.C1G2_READ,
                address(password, bank, offset).u16(words),
                Failure.TAG_ERROR,
                Failure.NO_ANSWER,
                Failure.READER_ERROR,
                Failure.OVERRUN,
                Failure.LOCKED,
                Failure.WRONG_PASSWORD);
    }

    /** Creates a plain write. Block writes are not used, because they are optional for both readers and tags. */
    static TagCommand write(byte[] password, MemoryBank bank, long offset, byte[] data) {
        return of(
                "to write",
                ParameterType.C1G2_WRITE,
                address(password, bank, offset).words(data),
                Failure.OVERRUN,
                Failure.LOCKED,
                Failure.LOW_POWER,
                Failure.TAG_ERROR,
                Failure.NO_ANSWER,
                Failure.READER_ERROR,
                Failure.WRONG_PASSWORD);
    }

    static TagCommand kill(byte[] password) {
        return of(
                "to kill",
                ParameterType.C1G2_KILL,
                LlrpWriter.fields().bytes(password),
                Failure.NO_KILL_PASSWORD,
                Failure.LOW_POWER,
                Failure.TAG_ERROR,
                Failure.NO_ANSWER,
                Failure.READER_ERROR,
                Failure.WRONG_PASSWORD);
    }

    static TagCommand lock(byte[] password, List<Gen2LockOperations.Area> areas, Gen2LockOperations.Action action) {
        // LLRP encodes the lock action as a "privilege". Privilege 0 locks the memory area, although the standard names
        // it "Read_Write".
        int privilege = switch (action) {
            case LOCK -> 0;
            case LOCK_PERMANENTLY -> 1;
            case UNLOCK_PERMANENTLY -> 2;
            case UNLOCK -> 3;
        };
        LlrpWriter fields = LlrpWriter.fields().bytes(password);
        areas.forEach(area -> fields.add(LlrpWriter.parameter(ParameterType.C1G2_LOCK_PAYLOAD)
                .u8(privilege)
                .u8(area.number())));
        return of(
                "to change the locks of",
                ParameterType.C1G2_LOCK,
                fields,
                Failure.LOW_POWER,
                Failure.TAG_ERROR,
                Failure.NO_ANSWER,
                Failure.READER_ERROR,
                Failure.WRONG_PASSWORD,
                Failure.OVERRUN,
                Failure.LOCKED);
    }

    private static TagCommand of(String action, int type, LlrpWriter fields, Failure... failures) {
        return new TagCommand(action, new TagAccessRequest.Operation(type, fields.toBytes()), List.of(failures));
    }

    private static LlrpWriter address(byte[] password, MemoryBank bank, long offset) {
        return LlrpWriter.fields()
                .bytes(password)
                .u8(TagMatchPatternBuilder.bankBits(bank))
                .u16(Math.toIntExact(offset));
    }

    /**
     * Runs the command once, on the first matching tag that answers within the waiting time.
     *
     * @return empty if no tag matched, in which case the command has certainly not run
     */
    Optional<Answer> run(LlrpDriver driver, CommandChannel channel, LlrpWriter tagSpec, Duration waitTime) {
        TagAccessOutcome outcome =
                driver.access(channel, new TagAccessRequest(tagSpec, List.of(operation), isChange(), waitTime));
        return outcome.results().stream()
                .findFirst()
                .map(result -> new Answer(requireNonNull(outcome.tag()), result, failureOf(result.code())));
    }

    boolean isChange() {
        return operation.type() != ParameterType.C1G2_READ;
    }

    private @Nullable Failure failureOf(int code) {
        if (code == 0) {
            return null;
        }
        return code <= failures.size() ? failures.get(code - 1) : Failure.UNKNOWN;
    }

    /**
     * The result of a command, and the tag on which it ran.
     *
     * @param failure null if the command succeeded
     */
    record Answer(
            TagRead tag, AccessResult result, @Nullable Failure failure) {
        /**
         * Returns whether the failure could mean that the tag did not answer at all. That includes the result "tag
         * error", because Impinj's readers also use it for a tag that does not answer.
         */
        boolean mayBeSilence() {
            return failure == Failure.NO_ANSWER || failure == Failure.TAG_ERROR;
        }

        String code() {
            return Hex.ofByte(result.code());
        }
    }
}
