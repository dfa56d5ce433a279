package io.github.camelrfid.gateway.http;

import static java.util.Objects.requireNonNull;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;

/** Serves the files of the gateway's web page, its chart library and the OpenAPI description from the class path. */
final class PageAssets {
    private static final Pattern FILE_NAME = Pattern.compile("[a-z-]+\\.(js|css|svg)");
    private static final Map<String, String> CONTENT_TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml",
            "json", HttpResponses.JSON);

    private PageAssets() {}

    static void addTo(Router router) {
        String chartLibrary = "/META-INF/resources/webjars/uplot/" + chartLibraryVersion() + "/dist/";
        Map.of(
                        "/",
                        "page/index.html",
                        "/api/openapi.json",
                        "openapi.json",
                        "/assets/uplot.js",
                        chartLibrary + "uPlot.esm.js",
                        "/assets/uplot.css",
                        chartLibrary + "uPlot.min.css")
                .forEach((path, resource) ->
                        HttpResponses.readRoute(router, path).handler(context -> send(context, resource)));
        HttpResponses.readRoute(router, "/assets/:name").handler(context -> {
            String name = context.pathParam("name");
            if (FILE_NAME.matcher(name).matches()) {
                send(context, "page/" + name);
            } else {
                context.next();
            }
        });
    }

    private static void send(RoutingContext context, String resource) {
        try (InputStream in = PageAssets.class.getResourceAsStream(resource)) {
            if (in == null) {
                context.next();
                return;
            }
            String type = requireNonNull(CONTENT_TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)));
            HttpResponses.send(context, 200, type, Buffer.buffer(in.readAllBytes()));
        } catch (IOException e) {
            context.fail(e);
        }
    }

    private static String chartLibraryVersion() {
        try (InputStream in =
                PageAssets.class.getResourceAsStream("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
            Properties properties = new Properties();
            properties.load(requireNonNull(in, "The artifact org.webjars.npm:uplot is not on the class path"));
            return properties.getProperty("version");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
