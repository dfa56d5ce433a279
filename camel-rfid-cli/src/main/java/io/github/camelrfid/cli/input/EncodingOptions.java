package io.github.camelrfid.cli.input;

import io.github.camelrfid.cli.error.CliException;
import io.github.camelrfid.gs1.EpcEncoder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how {@code encode} and {@code commission} turn an identity into an EPC. */
public final class EncodingOptions {
    @Option(
            names = "--prefix-length",
            paramLabel = "DIGITS",
            description = "The number of digits in the GS1 company prefix, 6 to 12. A URI needs none.")
    @Nullable
    Integer prefixLength;

    @Option(
            names = "--scheme",
            paramLabel = "NAME",
            description =
                    "The EPC scheme, such as sgtin-198 or sgtin+. Default: the shortest classic scheme that fits.")
    @Nullable
    String scheme;

    @Option(
            names = "--filter",
            paramLabel = "N",
            description = "The EPC's filter value, 0 to 7. Default: 1 (point-of-sale item) for an SGTIN, otherwise 0.")
    @Nullable
    Integer filter;

    /** Returns the encoder, or throws a usage error if an option is invalid. */
    public EpcEncoder toEncoder() {
        try {
            EpcEncoder encoder = scheme == null ? EpcEncoder.DEFAULT : EpcEncoder.DEFAULT.withScheme(scheme);
            encoder = prefixLength == null ? encoder : encoder.withCompanyPrefixLength(prefixLength);
            return filter == null ? encoder : encoder.withFilter(filter);
        } catch (IllegalArgumentException e) {
            throw CliException.usageError(String.valueOf(e.getMessage()), e);
        }
    }
}
