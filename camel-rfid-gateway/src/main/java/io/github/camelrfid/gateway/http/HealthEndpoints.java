package io.github.camelrfid.gateway.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;

/** The liveness and readiness checks. A client without credentials gets the status, but not the reasons. */
record HealthEndpoints(Supplier<List<String>> problems) {
    void addTo(Router router) {
        HttpResponses.readRoute(router, "/health/live").handler(context -> send(context, List.of()));
        HttpResponses.readRoute(router, "/health/ready")
                .handler(context -> context.vertx()
                        .executeBlocking(problems::get, false)
                        .onSuccess(reasons -> send(context, reasons))
                        .onFailure(context::fail));
    }

    private static void send(RoutingContext context, List<String> reasons) {
        boolean up = reasons.isEmpty();
        JsonObjectBuilder body = new JsonObjectBuilder()
                .with("status", up ? "UP" : "DOWN")
                .with("reasons", up || !Authenticator.isAuthenticated(context) ? null : reasons);
        HttpResponses.send(context, up ? 200 : 503, HttpResponses.JSON, Buffer.buffer(body.toJson()));
    }

    /**
     * Returns one line for each failing readiness check of a Camel context. For a check of the RFID component, the line
     * describes the problem. For any other check, the line only names the check, because that check's message could
     * contain an endpoint URI with credentials.
     */
    static List<String> problemsOf(CamelContext context) {
        if (!context.isStarted()) {
            return List.of("The routes are not running");
        }
        return HealthCheckHelper.invokeReadiness(context, "full").stream()
                .filter(result -> result.getState() == HealthCheck.State.DOWN)
                .map(result -> result.getDetails()
                        .getOrDefault(
                                "rfid.problem",
                                "The health check " + result.getCheck().getId() + " is down")
                        .toString())
                .distinct()
                .toList();
    }
}
