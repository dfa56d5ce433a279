package io.github.camelrfid.gateway.http;

import io.github.camelrfid.gateway.http.GatewayStatus.TagPage;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Serves the present tags as a CSV file. It sends one page at a time, so a large export needs little memory. */
record TagCsvDownloadHandler(GatewayStatus site) {
    private static final int PAGE_SIZE = 500;

    private record Chunk(String rows, @Nullable String next) {}

    void addTo(Router router) {
        HttpResponses.readRoute(router, "/api/tags.csv").handler(context -> {
            RequestParameters query = new RequestParameters(context);
            sendPage(context, query.text("zone"), new TagSearch(query.text("q")), null);
        });
    }

    private void sendPage(RoutingContext context, @Nullable String zone, TagSearch search, @Nullable String after) {
        context.vertx()
                .executeBlocking(() -> format(site.presentTags(zone, search, after, PAGE_SIZE)), false)
                .onFailure(context::fail)
                .onSuccess(chunk -> {
                    HttpServerResponse response = context.response();
                    if (after == null) {
                        response.setChunked(true)
                                .putHeader(HttpHeaders.CONTENT_TYPE, "text/csv; charset=utf-8")
                                .putHeader(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"tags.csv\"");
                    }
                    String text = after == null ? TagCsvFormatter.HEADER + chunk.rows() : chunk.rows();
                    if (chunk.next() == null) {
                        response.end(text);
                    } else {
                        response.write(text).onSuccess(written -> sendPage(context, zone, search, chunk.next()));
                    }
                });
    }

    private static Chunk format(TagPage page) {
        return new Chunk(page.tags().stream().map(TagCsvFormatter::row).collect(Collectors.joining()), page.next());
    }
}
