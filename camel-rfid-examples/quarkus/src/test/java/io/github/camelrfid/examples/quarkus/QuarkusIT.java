package io.github.camelrfid.examples.quarkus;

import io.github.camelrfid.examples.support.PackagedExampleTestSupport;
import java.util.List;
import java.util.regex.Pattern;

class QuarkusIT extends PackagedExampleTestSupport {
    QuarkusIT() {
        super(new Application(
                "target/quarkus-app/quarkus-run.jar",
                "quarkus.http.port",
                Pattern.compile("Listening on: http://127.0.0.1:(\\d+)\\s"),
                List.of("/q/health/ready"),
                "/q/health/live"));
    }
}
