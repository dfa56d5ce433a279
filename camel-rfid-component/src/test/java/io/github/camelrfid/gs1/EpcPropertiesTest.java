package io.github.camelrfid.gs1;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Round-trip and fuzz tests with a fixed seed. Values are generated from the limits in the standard, not from the
 * codec's tables.
 */
class EpcPropertiesTest {
    private static final String DIGITS = "0123456789";
    private static final String CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final String LETTERS = CAPITALS + "abcdefghijklmnopqrstuvwxyz";
    /** One alphabet for each text encoding of the EPC schemes whose names end in "+", such as SGTIN+. */
    private static final List<String> ALPHABETS = List.of(
            DIGITS,
            DIGITS + "ABCDEF",
            DIGITS + "abcdef",
            DIGITS + LETTERS + "-_",
            DIGITS + CAPITALS + "-.:",
            DIGITS + LETTERS + "!\"%&'()*+,-./:;<=>?_");

    private final Random random = new Random(2026);

    static Stream<String> keySchemes() {
        return EpcScheme.ALL.stream().filter(scheme -> scheme.key() != null).map(EpcScheme::name);
    }

    @ParameterizedTest
    @MethodSource("keySchemes")
    void keyRoundTripsThroughBitsAndEveryTextForm(String scheme) {
        for (int i = 0; i < 300; i++) {
            int prefixLength = 6 + random.nextInt(7);
            int filter = random.nextInt(8);
            String elementString = elementString(scheme, prefixLength);

            Epc epc = Epc.decode(
                    Epc.encode(scheme, elementString, prefixLength, filter).hex());

            assertThat(epc.scheme()).isEqualTo(scheme);
            assertThat(epc.filter()).isEqualTo(filter);
            assertThat(epc.elementString()).isEqualTo(elementString);
            assertThat(Epc.encode(scheme, requireNonNull(epc.digitalLink()), prefixLength, filter))
                    .isEqualTo(epc);
            assertThat(Optional.ofNullable(epc.tagUri()).map(Epc::fromTagUri))
                    .isEqualTo(scheme.endsWith("+") ? Optional.empty() : Optional.of(epc));
        }
    }

    @Test
    void schemesWithoutKeyRoundTripThroughBits() {
        for (int i = 0; i < 300; i++) {
            String cage = pick(DIGITS + CAPITALS.replaceAll("[IO]", ""), 5 + random.nextInt(2));
            for (String uri : List.of(
                    "urn:epc:tag:gid-96:" + number(28) + "." + number(24) + "." + number(36),
                    "urn:epc:tag:usdod-96:" + number(4) + "." + cage + "." + number(36))) {
                assertThat(Epc.decode(Epc.fromTagUri(uri).bytes()).tagUri()).isEqualTo(uri);
            }
        }
    }

    @Test
    void corruptedBitsDecodeToAnEncodableEpcOrAreRejected() {
        Set<Boolean> outcomes = new HashSet<>();
        keySchemes().forEach(scheme -> {
            for (int i = 0; i < 500; i++) {
                byte[] id = Epc.encode(scheme, elementString(scheme, 7), 7, 0).bytes();
                for (int damage = random.nextInt(3); damage >= 0; damage--) {
                    id[random.nextInt(id.length)] = (byte) random.nextInt();
                }
                Optional<Epc> epc = Epc.tryDecode(id);
                outcomes.add(epc.isPresent());
                assertThat(attempt(() -> Epc.decode(id))).isEqualTo(epc);
                epc.ifPresent(valid -> assertThat(encodeAgain(valid).toMap()).isEqualTo(valid.toMap()));
            }
        });
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }

    @Test
    void corruptedTextIsParsedOrRejectedWithAPrintableMessage() {
        keySchemes().forEach(scheme -> {
            for (int i = 0; i < 100; i++) {
                Epc epc = Epc.encode(scheme, elementString(scheme, 7), 7, 0);
                attempt(() -> Epc.decode(damage(epc.hex())));
                attempt(() -> Epc.fromTagUri(damage(epc.toString())));
                attempt(() -> Epc.encode(scheme, damage(requireNonNull(epc.elementString())), 7, 0));
                attempt(() -> Epc.encode(scheme, damage(requireNonNull(epc.digitalLink())), random.nextInt(15) - 1, 0));
            }
        });
    }

    private static Epc encodeAgain(Epc epc) {
        return Optional.ofNullable(epc.tagUri())
                .map(Epc::fromTagUri)
                .orElseGet(() ->
                        Epc.encode(epc.scheme(), requireNonNull(epc.digitalLink()), requireNonNull(epc.filter())));
    }

    /**
     * Runs the call, and asserts that it either returns an EPC or throws the codec's own exception with a printable
     * one-line message.
     */
    private static Optional<Epc> attempt(Supplier<Epc> call) {
        Epc[] result = new Epc[1];
        Throwable thrown = catchThrowable(() -> result[0] = call.get());
        if (thrown != null) {
            assertThat(thrown)
                    .isExactlyInstanceOf(IllegalArgumentException.class)
                    .hasMessageMatching("(Not a|Cannot encode)[ -~]+");
        }
        return Optional.ofNullable(result[0]);
    }

    private String damage(String text) {
        int from = random.nextInt(text.length());
        int to = Math.min(text.length(), from + random.nextInt(random.nextBoolean() ? 3 : 40));
        return text.substring(0, from)
                + pick("09Ax.:%/()?=#-+ \n\0\u0663\u00E9", random.nextInt(3))
                + text.substring(to);
    }

    private String elementString(String scheme, int prefixLength) {
        String prefix = pick(DIGITS, prefixLength);
        return switch (scheme) {
            case "sgtin-96" -> "(01)" + key(14) + "(21)" + number(38);
            case "sgtin-198", "sgtin+" -> "(01)" + key(14) + "(21)" + text(20);
            case "dsgtin+" -> "(01)" + key(14) + "(21)" + text(20) + date();
            case "sscc-96", "sscc+" -> "(00)" + key(18);
            case "sgln-96" -> ("(414)" + key(13) + "(254)" + number(41)).replaceAll("\\(254\\)0$", "");
            case "sgln-195", "sgln+" -> ("(414)" + key(13) + "(254)" + text(20)).replaceAll("\\(254\\)0$", "");
            case "grai-96" -> "(8003)0" + key(13) + number(38);
            case "grai-170", "grai+" -> "(8003)0" + key(13) + text(16);
            case "giai-96" -> "(8004)" + prefix + number(42 + 3 * (12 - prefixLength));
            case "giai-202", "giai+" -> "(8004)" + prefix + text(30 - prefixLength);
            case "gsrn-96", "gsrn+" -> "(8018)" + key(18);
            case "gsrnp-96", "gsrnp+" -> "(8017)" + key(18);
            case "gdti-96" -> "(253)" + key(13) + number(41);
            case "gdti-113" -> "(253)" + key(13) + upTo(DIGITS, 17);
            case "gdti-174", "gdti+" -> "(253)" + key(13) + text(17);
            case "sgcn-96", "sgcn+" -> "(255)" + key(13) + upTo(DIGITS, 12);
            case "itip-110" -> "(8006)" + key(14) + pick(DIGITS, 4) + "(21)" + number(38);
            case "itip-212", "itip+" -> "(8006)" + key(14) + pick(DIGITS, 4) + "(21)" + text(20);
            case "cpi-96" ->
                "(8010)" + prefix + Long.parseLong(upTo(DIGITS, 15 - prefixLength)) + "(8011)" + number(31);
            case "cpi-var", "cpi+" ->
                "(8010)" + prefix + upTo(DIGITS + CAPITALS + "#-/", 30 - prefixLength) + "(8011)"
                        + Long.parseLong(upTo(DIGITS, 12));
            default -> throw new AssertionError("No values for " + scheme);
        };
    }

    private String date() {
        String ai = List.of("11", "13", "15", "16", "17", "7006", "7007").get(random.nextInt(7));
        return "(%s)%02d%02d%02d".formatted(ai, random.nextInt(100), 1 + random.nextInt(12), random.nextInt(29));
    }

    private String key(int digits) {
        String body = pick(DIGITS, digits - 1);
        int sum = 0;
        for (int i = 0; i < body.length(); i++) {
            sum += (body.charAt(i) - '0') * ((body.length() - i) % 2 == 1 ? 3 : 1);
        }
        return body + Math.floorMod(-sum, 10);
    }

    private long number(int bits) {
        return random.nextInt(10) == 0 ? (1L << bits) - 1 : random.nextLong(1L << random.nextInt(bits + 1));
    }

    private String text(int maxLength) {
        return upTo(ALPHABETS.get(random.nextInt(ALPHABETS.size())), maxLength);
    }

    private String upTo(String alphabet, int maxLength) {
        return pick(alphabet, 1 + random.nextInt(maxLength));
    }

    private String pick(String alphabet, int length) {
        StringBuilder text = new StringBuilder();
        random.ints(length, 0, alphabet.length()).forEach(i -> text.append(alphabet.charAt(i)));
        return text.toString();
    }
}
