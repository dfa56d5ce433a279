package io.github.camelrfid.component;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.internal.reader.command.OperationContext;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Corrupts the arguments of each operation's examples at random. Preparing such a request must succeed or throw
 * {@code InvalidRequestException}.
 */
@Tag("slow")
class RequestFuzzTest {
    private static final List<Object> VALUES = Arrays.asList(
            null,
            "",
            " ",
            "-1",
            "0",
            "1",
            "255",
            "256",
            "0x",
            "0xFFFFFFFFFFFFFFFFFF",
            "1e999999999",
            "1e-999999999",
            "NaN",
            "\u0663",
            "\uFF11\uFF12",
            "\uD800",
            "\0",
            "a\r\nb",
            "true",
            "CAFE",
            "FF".repeat(300),
            "urn:",
            "urn:epc:tag:sgtin-96:1..",
            "1.2.3.4",
            "1,2",
            ",,,",
            "off",
            "user",
            "9".repeat(5000),
            true,
            0,
            -1,
            7,
            65_536,
            Long.MIN_VALUE,
            0.1,
            Double.NaN,
            Double.POSITIVE_INFINITY,
            new BigDecimal("1e2147483647"),
            new BigDecimal("0e-2147483647"),
            BigInteger.TEN.pow(39),
            new byte[0],
            new byte[4],
            Instant.EPOCH,
            Harm.NONE,
            List.of(),
            List.of(List.of()),
            Arrays.asList(1, null),
            List.of(Map.of("number", 1)),
            Map.of(),
            Map.of(1, 2),
            Collections.singletonMap(null, null));

    @ParameterizedTest
    @EnumSource(RfidProtocol.class)
    void corruptedRequestsThrowOnlyInvalidRequestException(RfidProtocol protocol) {
        List<OperationInfo> operations = protocol.operations();
        Set<Boolean> accepted = new HashSet<>();
        for (int seed = 0; seed < 20_000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            OperationInfo operation = pick(operations, random);
            Map<String, Object> request = new HashMap<>(pick(operation.examples(), random));
            for (int damage = random.nextInt(3); damage > 0; damage--) {
                String name = operation.arguments().isEmpty() || random.nextInt(10) == 0
                        ? String.valueOf(pick(VALUES, random))
                        : pick(operation.arguments(), random).name();
                request.put(random.nextInt(10) == 0 ? name.split("\\.", -1)[0] : name, pick(VALUES, random));
            }

            Throwable failure = catchThrowable(() -> protocol.implementation()
                    .operations()
                    .prepare(
                            operation.name(),
                            request,
                            new OperationContext("fuzz", false, false, false, read -> true, done -> {})));

            accepted.add(failure == null);
            if (failure != null) {
                assertThat(failure).as("seed " + seed).isInstanceOf(InvalidRequestException.class);
                assertThat(failure.getMessage())
                        .as("seed " + seed)
                        .hasSizeLessThan(1000)
                        .doesNotContain("\n", "\0");
            }
        }
        assertThat(accepted).hasSize(2);
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
