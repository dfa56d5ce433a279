package io.github.camelrfid.gateway.http;

import static io.github.camelrfid.gateway.testing.SiteFixture.awaitUntil;
import static io.github.camelrfid.gateway.testing.SiteFixture.epc;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.gateway.Gateway;
import io.github.camelrfid.gateway.testing.SiteFixture;
import io.github.camelrfid.simulator.Gen2Tag;
import io.github.camelrfid.simulator.Simulator;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Sends seeded random parameters to the HTTP API of a running gateway. */
@Tag("slow")
class QueryParameterFuzzTest {
    private static final int REQUESTS = Integer.getInteger("fuzzRounds", 1000);
    private static final String EVENTS = "/api/events";
    private static final String ONE_TAG = "/api/tags/";
    private static final List<String> PATHS =
            List.of("/api/tags", "/api/tags.csv", ONE_TAG, EVENTS, "/api/status", "/health/ready", "/metrics");
    private static final List<String> NAMES =
            List.of("limit", "LIMIT", "zone", "q", "after", "from", "latest", "tagId", "", "%");

    /** URL fragments that the test joins at random to build a parameter value. */
    private static final List<String> PARTS = List.of((epc(1)
                    + " 0 1 1000 1001 -1 1.5 1e3 0x 2147483648 999999999999999999 9223372036854775808 bay 30:34 (21)1"
                    + " % %2 %zz %00 %0D%0A %20 %25 %2F %FF %C3 %D9%A3 %ED%A0%80 %F0%9F%98%80 ü + = & ; [ * \\ \" ${q} "
                    + "9".repeat(RequestParameters.MAX_TEXT_LENGTH / 2 + 1))
            .split(" "));

    @RegisterExtension
    final SiteFixture fixture = new SiteFixture();

    private final Random random = new Random(1);

    @Test
    void everyAnswerIsASuccessOrAClearRefusal() throws Exception {
        Simulator.mm("fuzz").clear().add(Gen2Tag.of(epc(1))).add(Gen2Tag.of(epc(2)));
        Gateway gateway = fixture.start("readers: {dock: 'rfid:mm:sim:fuzz?emit=presence&zone=bay'}");
        int port = URI.create(gateway.url()).getPort();
        awaitUntil(() ->
                HttpServerFixture.get(port, "/api/tags").json().get("tags").size() == 2);
        Set<Integer> statuses = new HashSet<>();

        for (int i = 0; i < REQUESTS; i++) {
            String target = randomTarget();
            if (target.startsWith(EVENTS) && opensStream(port, target)) {
                continue;
            }
            HttpServerFixture.Response response = HttpServerFixture.get(port, target);
            statuses.add(response.status());
            assertThat(response.status()).as(target).isIn(200, 400);
            if (response.status() == 400) {
                assertThat(response.body())
                        .as(target)
                        .matches("\\{\"error\":\"The (parameter '\\w+' must be|request is malformed).*\"}");
            }
        }

        assertThat(statuses).containsExactlyInAnyOrder(200, 400);
    }

    /** Reads only the status, because an event stream does not end. */
    private static boolean opensStream(int port, String target) throws IOException {
        String success = "HTTP/1.0 200";
        try (Socket socket =
                HttpServerFixture.connect(port, "GET " + target + " HTTP/1.0\r\nHost: localhost\r\n\r\n")) {
            return new String(socket.getInputStream().readNBytes(success.length()), UTF_8).equals(success);
        }
    }

    private String randomTarget() {
        String path = pick(PATHS);
        String tagId = random.nextBoolean() ? epc(1) : pick(PARTS) + randomValue();
        StringJoiner target = new StringJoiner("&", path + (path.equals(ONE_TAG) ? tagId : "") + "?", "");
        for (int i = random.nextInt(4); i >= 0; i--) {
            target.add(pick(NAMES) + "=" + randomValue());
        }
        return target.toString();
    }

    private String randomValue() {
        StringBuilder value = new StringBuilder();
        for (int i = random.nextInt(3); i > 0; i--) {
            value.append(pick(PARTS));
        }
        return value.toString();
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
