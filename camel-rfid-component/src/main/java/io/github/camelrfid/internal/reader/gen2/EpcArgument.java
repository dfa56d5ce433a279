package io.github.camelrfid.internal.reader.gen2;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.gs1.EpcEncoder;
import io.github.camelrfid.gs1.internal.MissingPrefixLengthException;
import io.github.camelrfid.internal.reader.field.AsciiType;
import io.github.camelrfid.internal.reader.field.FieldSpec;
import io.github.camelrfid.internal.reader.field.FieldType;
import io.github.camelrfid.internal.reader.field.FieldValues;
import io.github.camelrfid.internal.reader.field.NumberType;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The EPC that a {@code writeEpc} request asks to write.
 *
 * @param meantAsGs1 true if the user gave a GS1 identity, and false if the user gave hex
 */
record EpcArgument(TagId id, boolean meantAsGs1) {
    /**
     * The argument {@code epc}. Its value is a {@link TagId}, an {@link Epc}, or text that {@link #of} later interprets
     * as hex or as a GS1 identity.
     */
    static final FieldSpec<Object> FIELD =
            FieldSpec.of(Gen2Fields.EPC.name(), new ArgumentType(), Gen2Fields.EPC.description());

    static final FieldSpec<Number> PREFIX_LENGTH = FieldSpec.of(
                    "companyPrefixLength",
                    NumberType.of(1, 6, 12),
                    "The number of digits in the GS1 company prefix, if epc is an element string or a Digital Link.")
            .optional();

    static final FieldSpec<String> SCHEME = FieldSpec.of(
                    "scheme",
                    AsciiType.of(16),
                    "The EPC scheme for a GS1 identity, such as sgtin-198. The default is the shortest classic scheme that fits.")
            .optional();

    static final FieldSpec<Number> FILTER = FieldSpec.of(
                    "filter",
                    NumberType.of(1, 0, 15),
                    "The filter value for a GS1 identity. The default is 1 for an SGTIN, and otherwise 0.")
            .optional();

    private static final Pattern STARTS_AN_IDENTITY = Pattern.compile("(?i)[\\h\\v]*([(\\[\\]^\\x1D]|https?:|urn:)");

    /**
     * Converts the request's argument {@code epc}, which is either hex or a GS1 identity, to an EPC. Text that consists
     * only of digits, such as a scanned barcode, could be either. It counts as hex, unless the request also has
     * {@code companyPrefixLength}, {@code scheme} or {@code filter}.
     *
     * @throws IllegalArgumentException if the identity cannot be encoded
     */
    static EpcArgument of(FieldValues arguments) {
        Object given = arguments.get(FIELD);
        boolean hasEncodingArgument = arguments.has(PREFIX_LENGTH) || arguments.has(SCHEME) || arguments.has(FILTER);
        if (given instanceof Epc || !(hasEncodingArgument || startsAnIdentity(given))) {
            return new EpcArgument(EpcFieldType.NON_EMPTY.parse(given), given instanceof Epc);
        }
        EpcEncoder encoder =
                arguments.find(SCHEME).map(EpcEncoder.DEFAULT::withScheme).orElse(EpcEncoder.DEFAULT);
        encoder = arguments
                .find(PREFIX_LENGTH)
                .map(Number::intValue)
                .map(encoder::withCompanyPrefixLength)
                .orElse(encoder);
        encoder = arguments
                .find(FILTER)
                .map(Number::intValue)
                .map(encoder::withFilter)
                .orElse(encoder);
        try {
            return new EpcArgument(TagId.of(encoder.encode(given.toString()).bytes()), true);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("'epc': " + e.getMessage() + adviceFor(given, e), e);
        }
    }

    private static String adviceFor(Object given, IllegalArgumentException failure) {
        if (failure instanceof MissingPrefixLengthException) {
            return ". Give 'companyPrefixLength'";
        }
        return startsAnIdentity(given) ? "" : ". For hex, leave out 'companyPrefixLength', 'scheme' and 'filter'";
    }

    /**
     * Returns a warning if GS1's Tag Data Standard advises against using this EPC. An EPC that the user gave in hex
     * gets no warning.
     */
    Optional<String> warning() {
        return meantAsGs1 ? Epc.tryDecode(id.bytes()).map(Epc::warning) : Optional.empty();
    }

    private static boolean startsAnIdentity(Object given) {
        return given instanceof CharSequence text
                && STARTS_AN_IDENTITY.matcher(text).lookingAt();
    }

    /**
     * Returns the new EPC, or throws if it cannot be written to this tag. The EPC is rejected in two cases:
     *
     * <ul>
     *   <li>The user gave a GS1 identity, but the tag's protocol control (PC) word marks the tag's id as an ISO
     *       identifier. The write keeps that mark, so the new EPC would not be decoded as GS1.
     *   <li>The tag sends extended PC (XPC) words with its EPC, and they leave too little room for the new EPC.
     * </ul>
     */
    TagId validateFor(TagMemoryTransfer transfer) {
        if (meantAsGs1
                && transfer.tag().searchReads().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && Gen2Encoding.isIsoNumbered(read))) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.session()
                    + " is ISO-numbered, so a GS1 identity in 'epc' would not be decoded as a GS1 EPC"
                    + " afterwards. Use another tag, or give"
                    + " the hex " + id + " to write these bits anyway");
        }
        int maxBytes = TagId.MAX_BYTES - Gen2Encoding.MAX_XPC_BYTES;
        if (id.length() > maxBytes
                && transfer.tag().searchReads().stream()
                        .anyMatch(read -> read.tagId().equals(transfer.id()) && Gen2Encoding.sendsXpc(read))) {
            throw new InvalidRequestException("The tag " + transfer.id() + " at the " + transfer.session()
                    + " sends XPC words, which leave room for an EPC of " + maxBytes / 2
                    + " words. Give a shorter 'epc'");
        }
        return id;
    }

    /**
     * The type of the argument {@code epc}. It makes all the checks that do not depend on other arguments, so that an
     * invalid {@code arg.epc} in a URI is already reported when the route starts.
     */
    private static final class ArgumentType implements FieldType<Object> {
        /**
         * Checks whether a GS1 identity can be encoded at all. Encoding needs a company prefix length, which is a
         * separate argument and is not known here. This encoder therefore uses the shortest length, which is valid for
         * every identity.
         */
        private static final EpcEncoder TRIAL_ENCODER = EpcEncoder.DEFAULT.withCompanyPrefixLength(6);

        @Override
        public String allowed() {
            return EpcFieldType.NON_EMPTY.allowed() + ", pure identity URI, element string or Digital Link";
        }

        @Override
        public Object parse(Object given) {
            String text = given.toString().strip();
            if (text.regionMatches(true, 0, "urn:epc:id:", 0, "urn:epc:id:".length())) {
                TRIAL_ENCODER.encode(text);
            } else if (EpcFieldType.isUri(given) || !(startsAnIdentity(given) || isScannerData(given))) {
                TagId id = EpcFieldType.NON_EMPTY.parse(given);
                return given instanceof CharSequence || given instanceof Epc ? given : id;
            }
            return given;
        }

        private static boolean isScannerData(Object given) {
            try {
                return given instanceof CharSequence text
                        && TRIAL_ENCODER.encode(text.toString()).elementString() != null;
            } catch (IllegalArgumentException e) {
                return false;
            }
        }

        @Override
        public byte[] encode(Object value) {
            return EpcFieldType.NON_EMPTY.parse(value).bytes();
        }

        @Override
        public Object decode(ByteBuffer bytes) {
            return EpcFieldType.NON_EMPTY.decode(bytes);
        }

        @Override
        public Object toJsonValue(Object value) {
            return value.toString();
        }
    }
}
