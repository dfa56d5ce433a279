package io.github.camelrfid.gateway.http;

import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.text.Json;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Registers read-only endpoints, and sends their responses and errors. */
final class HttpResponses {
    static final String JSON = "application/json";

    private static final Logger LOG = LoggerFactory.getLogger(HttpResponses.class);
    private static final LogThrottle WARNINGS = new LogThrottle();

    private HttpResponses() {}

    static Route readRoute(Router router, String path) {
        return router.route(path).method(HttpMethod.GET).method(HttpMethod.HEAD);
    }

    /**
     * Adds a read-only HTTP endpoint. The response body is computed on a worker thread, because blocking the server's
     * event loop would stall the live event streams.
     */
    static void addRead(Router router, String path, String contentType, Function<RequestParameters, String> body) {
        readRoute(router, path).handler(context -> {
            RequestParameters query = new RequestParameters(context);
            context.vertx()
                    .executeBlocking(() -> body.apply(query), false)
                    .onSuccess(text -> send(context, 200, contentType, Buffer.buffer(text)))
                    .onFailure(context::fail);
        });
    }

    static void addJson(Router router, String path, Function<RequestParameters, JsonObjectBuilder> body) {
        addRead(router, path, JSON, query -> body.apply(query).toJson());
    }

    static Future<Void> send(RoutingContext context, int status, String contentType, Buffer body) {
        return context.response()
                .setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, contentType)
                .end(body);
    }

    static Future<Void> sendError(RoutingContext context, int status, String message) {
        return send(context, status, JSON, Buffer.buffer(Json.write(Map.of("error", message))));
    }

    /** Sends an error response and closes the connection, so that the client cannot go on uploading a large body. */
    static void refuse(RoutingContext context, int status, String message) {
        context.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        sendError(context, status, message)
                .onComplete(sent -> context.request().connection().close());
    }

    /** Replaces the router's own error pages. No error response quotes the request or an unexpected exception. */
    static void addErrorHandlers(Router router) {
        router.route().failureHandler(HttpResponses::onFailure);
        router.errorHandler(400, context -> sendError(context, 400, "The request is malformed"));
        router.errorHandler(404, context -> sendError(context, 404, "There is nothing at this path"));
    }

    private static void onFailure(RoutingContext context) {
        Throwable failure = context.failure();
        if (context.response().headWritten()) {
            // Closing the connection tells the client that the response is incomplete.
            context.response().reset();
        } else if (failure instanceof RequestParameters.InvalidParameterException) {
            sendError(context, 400, String.valueOf(failure.getMessage()));
        } else if (context.statusCode() >= 400 && context.statusCode() < 500) {
            refuse(context, context.statusCode(), "The request is malformed or too large");
        } else {
            if (WARNINGS.tryAcquire()) {
                LOG.warn("Cannot answer an HTTP request", failure);
            }
            sendError(context, 500, "The request failed. The gateway's log has the cause");
        }
    }
}
