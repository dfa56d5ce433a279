package io.github.camelrfid.examples.springboot;

import io.github.camelrfid.examples.support.PackagedExampleTestSupport;
import java.util.List;
import java.util.regex.Pattern;

class SpringBootIT extends PackagedExampleTestSupport {
    SpringBootIT() {
        super(new Application(
                "target/tags.jar",
                "server.port",
                Pattern.compile("started on port (\\d+)\\s"),
                List.of("/actuator/health/readiness", "/actuator/health"),
                "/actuator/health/liveness"));
    }
}
