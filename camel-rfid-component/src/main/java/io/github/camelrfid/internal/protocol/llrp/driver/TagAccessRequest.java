package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.protocol.llrp.codec.LlrpWriter;
import io.github.camelrfid.internal.protocol.llrp.codec.ParameterType;
import java.time.Duration;
import java.util.List;

/**
 * Tag operations that the reader runs once, on the first tag that matches {@code tagSpec}.
 *
 * @param tagSpec the C1G2TagSpec parameter that selects the tag
 * @param changing whether one of the operations modifies the tag. If the reader then reports no result, the outcome is
 *     unknown
 * @param waitTime how long the reader looks for the tag
 */
public record TagAccessRequest(LlrpWriter tagSpec, List<Operation> operations, boolean changing, Duration waitTime) {
    /**
     * One operation of an AccessSpec.
     *
     * @param type the parameter type
     * @param fields the parameter's content after the operation id
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Operation(int type, byte[] fields) {
        /** The memory bank of a read is in the top two bits of the byte after the password. Bank 0 holds the passwords. */
        boolean readsPasswords() {
            return type == ParameterType.C1G2_READ && (fields[4] & 0xC0) == 0;
        }

        /** Leaves out the fields, which hold a password. */
        @Override
        public String toString() {
            return "operation of type " + type;
        }
    }
}
